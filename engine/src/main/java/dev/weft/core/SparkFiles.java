package dev.weft.core;

import java.io.File;

/** Finds the files that were added with {@code addFile} or {@code --files}. */
public final class SparkFiles {
  /** The system property that names this process's directory of added files, once there is one. */
  @Internal public static final String ROOT_PROPERTY = "dev.weft.files";

  /** The same for the directory in which submit has put --files and --archives. */
  @Internal public static final String SUBMITTED_PROPERTY = "dev.weft.submitted";

  private SparkFiles() {}

  /** The absolute path of a file, by its name. */
  public static String get(String filename) {
    File added = new File(getRootDirectory(), filename);
    File localized = new File(submittedDirectory(), filename);
    return (!added.exists() && localized.exists() ? localized : added).getAbsolutePath();
  }

  public static String getRootDirectory() {
    return System.getProperty(ROOT_PROPERTY, submittedDirectory());
  }

  /** In a container this is the working directory, where YARN puts the files. */
  private static String submittedDirectory() {
    return System.getProperty(SUBMITTED_PROPERTY, System.getProperty("user.dir"));
  }
}
