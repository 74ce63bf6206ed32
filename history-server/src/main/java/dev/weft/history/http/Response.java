package dev.weft.history.http;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * An answer.
 *
 * @param fileName the name to save it under, if it is a download
 */
public record Response(int status, String contentType, @Nullable String fileName, Body body) {
  /** Writes the content, on a thread that may block. */
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  public static Response text(int status, String mediaType, String text) {
    return new Response(
        status,
        mediaType + "; charset=utf-8",
        null,
        out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }
}
