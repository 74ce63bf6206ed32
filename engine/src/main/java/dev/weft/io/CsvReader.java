package dev.weft.io;

import dev.weft.conf.IoSettings;
import dev.weft.conf.Settings;
import dev.weft.core.CsvOptions;
import dev.weft.core.UsageException;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of one CSV file. */
final class CsvReader extends ReadAhead<List<String>> {
  /** More than the buffers between the file and the parser can hold. */
  private static final int READ_AHEAD = 2 * CsvDialect.SAMPLE_SIZE;

  private final String path;
  private final FileContent content;
  private final CsvOptions options;
  private final TextDecoder decoder;
  private final int maxLength;
  private final CSVParser parser;
  private final Iterator<CSVRecord> rows;
  private final int linesAbove;
  private long charactersSinceRow;
  private int headerWidth;

  CsvReader(String path, FileContent content, CsvOptions options, Settings settings)
      throws IOException {
    this.path = path;
    this.content = content;
    this.options = options;
    this.maxLength = settings.get(IoSettings.TEXT_MAX_LINE);
    this.decoder = new TextDecoder(path, content.readMark(), settings);
    BufferedReader text = new BufferedReader(new Limited(decoder.reader(content)));
    int skipped = 0;
    while (skipped < options.skippedLines() && text.readLine() != null) {
      skipped++;
      charactersSinceRow = 0;
    }
    String sample = CsvDialect.sample(text);
    Character declared = CsvDialect.declaredSeparator(sample);
    if (declared != null && text.readLine() != null) {
      skipped++;
    }
    Character given = options.separator() != null ? options.separator() : declared;
    char separator = given != null ? given : CsvDialect.detect(sample, options.quote(), path);
    this.linesAbove = skipped;
    this.parser = CsvDialect.format(separator, options.quote()).parse(text);
    this.rows = parser.iterator();
  }

  @Override
  boolean fetch() throws IOException {
    while (true) {
      long line = linesAbove + parser.getCurrentLineNumber() + 1;
      if (!hasRow(line)) {
        return false;
      }
      charactersSinceRow = 0;
      List<String> fields = new ArrayList<>(Arrays.asList(rows.next().values()));
      boolean awaitsHeader = options.header() && headerWidth == 0;
      if (CsvDialect.isBlank(fields) && (awaitsHeader || !options.blankRows())) {
        continue;
      }
      if (awaitsHeader) {
        headerWidth = fields.size();
        // A spreadsheet pads a title with separators, so the rows below it are no wider.
        if (headerWidth > 2 && CsvDialect.isBlank(fields.subList(1, headerWidth))) {
          throw new UsageException(
              "%s, line %d, looks like a title, not a header: %s. Leave it out with CsvOptions.withSkippedLines."
                  .formatted(path, line, fields));
        }
        continue;
      }
      if (options.header()
          && fields.size() > headerWidth
          && !CsvDialect.isBlank(fields.subList(headerWidth, fields.size()))) {
        throw new UsageException(
            ("%s, line %d, has %d fields, but the header has %d: %s. Quote fields that hold the"
                    + " separator, or use CsvOptions.withSkippedLines if a title is above the header.")
                .formatted(path, line, fields.size(), headerWidth, fields));
      }
      return found(fields);
    }
  }

  private boolean hasRow(long line) throws IOException {
    try {
      return rows.hasNext();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException cause) {
        throw new UsageException(
            ("%s, line %d, starts a row with a quote that is not closed, or has text after it."
                    + " Double each quote inside a quoted field, or use CsvOptions.withQuote.")
                .formatted(path, line),
            cause);
      }
      throw e.getCause();
    }
  }

  @Override
  public long bytesRead() {
    return content.storedBytesRead();
  }

  @Override
  void release() throws IOException {
    decoder.finish();
    content.close();
  }

  /** Stops a quote that is never closed from drawing the rest of a large file into one field. */
  private final class Limited extends FilterReader {
    Limited(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
      int count = super.read(chars, offset, length);
      charactersSinceRow += count;
      if (charactersSinceRow - READ_AHEAD > maxLength) {
        throw LineScanner.tooLong(path, maxLength);
      }
      return count;
    }
  }
}
