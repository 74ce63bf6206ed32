package dev.weft.core;

import java.io.File;

/** Finds the files that were added with {@code addFile} or {@code --files}. */
public final class SparkFiles {
  /** The system property that names this process's directory of added files, once there is one. */
  @Internal public static final String ROOT_PROPERTY = "dev.weft.files";

  private SparkFiles() {}

  /** The absolute path of a file, by its name. */
  public static String get(String filename) {
    File added = new File(getRootDirectory(), filename);
    // YARN puts the files that it distributes into the container's working directory.
    File localized = new File(filename);
    return (!added.exists() && localized.exists() ? localized : added).getAbsolutePath();
  }

  public static String getRootDirectory() {
    return System.getProperty(ROOT_PROPERTY, System.getProperty("user.dir"));
  }
}
