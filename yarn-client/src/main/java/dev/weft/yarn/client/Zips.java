package dev.weft.yarn.client;

import java.io.IOException;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes zip entries whose bytes depend on nothing but their names and contents. */
public final class Zips {
  /** A NodeManager gives unpacked files this time, whatever its time zone. */
  static final FileTime TIME = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

  private Zips() {}

  /** Stores without compressing: the contents are jars, or small. */
  public static void put(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(crc.getValue());
    entry.setLastModifiedTime(TIME);
    zip.putNextEntry(entry);
    zip.write(bytes);
    zip.closeEntry();
  }
}
