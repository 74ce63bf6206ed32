package dev.weft.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a program leaves for the harness: its checksum, then its peak memory in kilobytes. */
public final class ResultFile {
  private ResultFile() {}

  public static void write(Path file, String checksum) throws IOException {
    Files.write(file, List.of(checksum, peakKilobytes()));
  }

  /** The most resident memory that this process has had, or 0 where the system does not say. */
  private static String peakKilobytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    if (Files.exists(status)) {
      for (String line : Files.readAllLines(status)) {
        if (line.startsWith("VmHWM:")) {
          return line.replaceAll("\\D", "");
        }
      }
    }
    return "0";
  }
}
