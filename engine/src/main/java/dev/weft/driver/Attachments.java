package dev.weft.driver;

import dev.weft.block.BlockId;
import dev.weft.block.Scratch;
import dev.weft.block.ScratchFile;
import dev.weft.conf.AppSettings;
import dev.weft.conf.UsageException;
import dev.weft.core.SparkFiles;
import dev.weft.core.Unchecked;
import dev.weft.io.Archives;
import dev.weft.io.SharedFiles;
import dev.weft.task.Command;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files and jars that the program added, which the driver serves to executors. */
public final class Attachments {
  private static final Logger LOG = LoggerFactory.getLogger(Attachments.class);

  private final Driver driver;
  private final List<Command.AddedFile> files = new CopyOnWriteArrayList<>();
  private final List<String> jars = new CopyOnWriteArrayList<>();
  private final List<String> archives = new CopyOnWriteArrayList<>();
  private final Set<String> archiveNames = new HashSet<>();
  private final Map<String, String> sources = new HashMap<>();
  private @Nullable Path root;
  private @Nullable ShellClasses shellClasses;

  Attachments(Driver driver) {
    this.driver = driver;
  }

  /** What a job that starts now needs. */
  List<Command.AddedFile> files() {
    if (!driver.isLocal()) {
      driver.settings().find(AppSettings.SHELL_CLASSES).ifPresent(this::addShellClasses);
    }
    return List.copyOf(files);
  }

  private synchronized void addShellClasses(String directory) {
    if (shellClasses == null) {
      shellClasses = new ShellClasses(Path.of(directory));
    }
    try {
      Optional<Path> jar = shellClasses.packNew(driver.scratch);
      if (jar.isPresent()) {
        copyAndServe(jar.get().toString(), "typed-" + files.size() + ".jar", true, false);
      }
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  public List<String> jars() {
    return List.copyOf(jars);
  }

  /** What was added other than jars and archives. */
  public synchronized List<String> plainFiles() {
    return sources.entrySet().stream()
        .filter(added -> !archiveNames.contains(added.getKey()))
        .map(Map.Entry::getValue)
        .filter(source -> !jars.contains(source))
        .sorted()
        .toList();
  }

  public void addJar(String path) {
    add(path, true, false);
  }

  public void addFile(String path, boolean recursive) {
    add(path, false, recursive);
  }

  /** The driver unpacks it, and serves what it held as a directory. */
  public synchronized void addArchive(String path) {
    int alias = path.lastIndexOf('#');
    String source = alias > 0 && !new File(path).exists() ? path.substring(0, alias) : path;
    String name = new File(source.equals(path) ? path : path.substring(alias + 1)).getName();
    if (archives.contains(path)) {
      LOG.warn("{} has been added already, and is not read again.", path);
      return;
    }
    try {
      Path work = Files.createDirectory(driver.scratch.newFile("archive"));
      Path packed =
          Files.createDirectory(work.resolve("packed")).resolve(new File(source).getName());
      SharedFiles fileSystem = new SharedFiles(driver.hadoop());
      fileSystem.copyToLocal(qualify(source), packed);
      Archives.unpack(packed, work.resolve("unpacked"));
      add(work.resolve("unpacked") + "#" + name, false, true);
      Scratch.delete(work);
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
    archives.add(path);
    archiveNames.add(name);
  }

  public List<String> archives() {
    return List.copyOf(archives);
  }

  /** As in Spark, a path without a scheme is local whatever the default file system is. */
  private static String qualify(String source) {
    boolean hasScheme = source.matches("[a-zA-Z][a-zA-Z0-9+.-]*:/.*");
    return hasScheme ? source : "file:" + new File(source).getAbsolutePath();
  }

  private synchronized void add(String path, boolean jar, boolean recursive) {
    int alias = path.lastIndexOf('#');
    boolean hasAlias = alias > 0 && !new File(path).exists();
    String source = (hasAlias ? path.substring(0, alias) : path).replaceFirst("^local:", "file:");
    String name = new File(hasAlias ? path.substring(alias + 1) : source).getName();
    String earlier = sources.get(name);
    if (earlier != null && !jar && !earlier.equals(source)) {
      throw new UsageException(
          "Two added files are called "
              + name
              + ": "
              + earlier
              + " and "
              + source
              + ". Rename one with path#name.");
    }
    if (source.equals(earlier)) {
      LOG.warn("{} has been added already, and is not read again.", source);
      return;
    }
    try {
      copyAndServe(source, earlier == null ? name : files.size() + "-" + name, jar, recursive);
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
    sources.put(name, source);
    if (jar) {
      jars.add(source);
    }
  }

  private void copyAndServe(String source, String name, boolean jar, boolean recursive)
      throws IOException {
    String qualified = qualify(source);
    SharedFiles fileSystem = new SharedFiles(driver.hadoop());
    if (!fileSystem.exists(qualified)) {
      throw new FileNotFoundException(
          "Added " + (jar ? "jar " : "file ") + source + " does not exist.");
    }
    if (!recursive && fileSystem.isDirectory(qualified)) {
      throw new UsageException(
          "Added file "
              + source
              + " is a directory and recursive is not turned on. Call addFile(path, true).");
    }
    if (root == null) {
      root = Files.createDirectory(driver.scratch.newFile("files"));
      System.setProperty(SparkFiles.ROOT_PROPERTY, root.toString());
    }
    Path base = root;
    fileSystem.copyToLocal(qualified, base.resolve(name));
    try (Stream<Path> tree = Files.walk(base.resolve(name))) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        // Scripts for pipe arrive this way.
        boolean executable = file.toFile().setExecutable(true);
        Command.AddedFile added =
            new Command.AddedFile(files.size(), base.relativize(file).toString(), jar, executable);
        driver.servedFiles.add(
            new BlockId(BlockId.Kind.FILE, added.id(), 0), ScratchFile.plain(file));
        files.add(added);
      }
    }
  }

  synchronized void stop() {
    if (root != null) {
      System.clearProperty(SparkFiles.ROOT_PROPERTY);
    }
  }
}
