package dev.weft.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import jobs.OverlappingSaves;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However saves overlap and fail, the files hold the rows of those that succeeded. */
class OverlappingSavesIT {
  private static final long SEED = Long.getLong("weft.seed", 12);
  private static final int ROUNDS = Integer.getInteger("weft.rounds", 14);

  private record Save(String name, String directory, String fault, String outcome) {
    boolean succeeded() {
      return outcome.equals("saved");
    }

    /** That fault's committer runs Hadoop's own commit, which clears every job's _temporary. */
    boolean clears(Save other) {
      return fault.equals("JOB_COMMIT") && directory.equals(other.directory);
    }
  }

  @Test
  void onTheLocalDisk(@TempDir java.nio.file.Path directory) throws IOException {
    check(FileSystem.getLocal(new Configuration()), new Path(directory.toString()));
  }

  @Test
  @Tag("thorough")
  void onHdfs() throws IOException {
    check(Yarn.HDFS, new Path(Yarn.newOutput()));
  }

  private static void check(FileSystem fs, Path directory) throws IOException {
    Path root = fs.makeQualified(directory);
    Command submit =
        Weft.submit("--class jobs.OverlappingSaves ? ? ? ?", Weft.JOBS, root, SEED, ROUNDS);
    List<Save> saves =
        submit
            .succeeds()
            .out()
            .lines()
            .map(line -> line.split("\t", 4))
            .map(words -> new Save(words[0], words[1], words[2], words[3]))
            .toList();

    List<String> expected = new ArrayList<>();
    for (Save save : saves) {
      if (save.succeeded()) {
        IntStream.range(0, OverlappingSaves.ROWS)
            .forEach(row -> expected.add(save.directory + " " + save.name + ":" + row));
      } else if (save.fault.equals("NONE")
          && saves.stream().noneMatch(other -> other.clears(save))) {
        assertThat(save.outcome)
            .as("seed %d, %s", SEED, save)
            .containsAnyOf("already exists", "another job has written it");
      }
    }
    assertThat(rowsBelow(fs, root))
        .as("seed %d", SEED)
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(saves).filteredOn(Save::succeeded).hasSizeGreaterThan(ROUNDS);
    assertThat(saves).filteredOn(save -> !save.succeeded()).hasSizeGreaterThan(ROUNDS);
  }

  /** Each after the directory that it was saved to. What is left in _temporary counts too. */
  private static List<String> rowsBelow(FileSystem fs, Path directory) throws IOException {
    List<String> rows = new ArrayList<>();
    Path saved = directory.getName().startsWith("key=") ? directory.getParent() : directory;
    for (FileStatus child : fs.listStatus(directory)) {
      if (child.isDirectory()) {
        rows.addAll(rowsBelow(fs, child.getPath()));
      } else {
        try (InputStream in = fs.open(child.getPath())) {
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .forEach(row -> rows.add(saved + " " + row));
        }
      }
    }
    return rows;
  }
}
