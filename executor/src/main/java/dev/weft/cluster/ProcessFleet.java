package dev.weft.cluster;

import static java.util.Objects.requireNonNull;

import dev.weft.block.Location;
import dev.weft.block.Scratch;
import dev.weft.conf.AppSettings;
import dev.weft.conf.ClusterSettings;
import dev.weft.conf.Settings;
import dev.weft.core.SparkFiles;
import dev.weft.driver.Backend;
import dev.weft.executor.ExecutorCommand;
import dev.weft.executor.ExecutorProcess;
import dev.weft.launch.ClassPaths;
import dev.weft.launch.Daemons;
import dev.weft.launch.JvmOptions;
import dev.weft.rpc.Secret;
import dev.weft.rpc.Waits;
import dev.weft.rpc.Wire.Demand;
import dev.weft.rpc.Wire.ExecutorEnd;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Executors as child processes of the driver. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks on a process's exit do not throw.
final class ProcessFleet implements Fleet {
  private static final Duration WAIT_FOR_EXITS = Duration.ofSeconds(5);
  private static final String LOOPBACK = "127.0.0.1";

  /** One child, and a future that completes when it has ended and its files are deleted. */
  private record Child(Process process, CompletableFuture<?> gone) {}

  private final Settings settings;
  private final Secret secret;
  private final long heapBytes;
  private final List<String> jars;
  private final String applicationId = "local-cluster-" + System.currentTimeMillis();
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new Daemons("weft-processes"));
  private final Set<Child> notGone = ConcurrentHashMap.newKeySet();

  // These belong to that thread.
  private final Map<String, Child> running = new HashMap<>();
  private int wanted;
  private int lastId;

  private volatile @Nullable Events events;
  private volatile @Nullable Location driver;

  ProcessFleet(Settings settings, Secret secret, ClassLoader applicationLoader) {
    this.settings = settings;
    this.secret = secret;
    this.heapBytes = JvmOptions.heap(settings, ClusterSettings.EXECUTOR_MEMORY);
    this.jars = ClassPaths.addedBy(applicationLoader).stream().map(Path::toString).toList();
  }

  @Override
  public String driverHost() {
    return LOOPBACK;
  }

  @Override
  public Backend.Started start(Location driver, @Nullable String webUrl, Events events) {
    this.driver = driver;
    this.events = events;
    return new Backend.Started(applicationId, null, driver, Map.of());
  }

  @Override
  public void want(Demand demand) {
    thread.execute(
        () -> {
          wanted = events == null ? 0 : demand.getExecutors();
          fill();
        });
  }

  private void fill() {
    while (running.size() < wanted) {
      String id = String.valueOf(++lastId);
      try {
        launch(id);
        requireNonNull(events).launched(id);
      } catch (IOException e) {
        wanted = 0;
        requireNonNull(events).failed("Cannot start an executor's process: " + e);
      }
    }
  }

  private void launch(String id) throws IOException {
    List<String> roots = settings.get(AppSettings.LOCAL_DIRS);
    Path root =
        Path.of(
            roots.isEmpty()
                ? System.getProperty("java.io.tmpdir")
                : roots.get(lastId % roots.size()));
    Path scratch =
        Files.createTempDirectory(Files.createDirectories(root), "weft-executor-" + id + "-");
    ProcessBuilder builder =
        new ProcessBuilder(command(id))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .putAll(
            ExecutorCommand.environment(
                settings, System.getenv().getOrDefault("LD_LIBRARY_PATH", "")));
    builder.environment().put(ChildExecutor.SCRATCH_VARIABLE, scratch.toString());
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      Scratch.delete(scratch);
      throw e;
    }
    Child child = new Child(process, process.onExit().thenRun(() -> Scratch.delete(scratch)));
    running.put(id, child);
    notGone.add(child);
    child.gone().thenRunAsync(() -> ended(id, child), thread);
    // Unlike a command line or the environment, a pipe cannot be read by other processes.
    try (OutputStream input = process.getOutputStream()) {
      input.write(secret.reveal());
    } catch (IOException alreadyDead) {
      process.destroyForcibly();
    }
  }

  private List<String> command(String id) {
    Location to = requireNonNull(driver);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-cp");
    command.add(
        String.join(File.pathSeparator, ClassPaths.own().stream().map(Path::toString).toList()));
    command.add(
        "-Dlog4j.configuration="
            + System.getProperty("log4j.configuration", JvmOptions.DEFAULT_LOGGING));
    Optional.ofNullable(System.getProperty(SparkFiles.SUBMITTED_PROPERTY))
        .ifPresent(
            directory -> command.add("-D" + SparkFiles.SUBMITTED_PROPERTY + "=" + directory));
    // Set by the scripts. The children have this JVM's class path, so its archive fits them.
    command.add(System.getenv().getOrDefault("WEFT_SHARING", "-Xshare:auto"));
    command.addAll(
        new ExecutorCommand(
                id,
                LOOPBACK,
                to.host(),
                to.port(),
                settings.get(ClusterSettings.EXECUTOR_CORES),
                jars)
            .words(settings, heapBytes, applicationId, ChildExecutor.class));
    return command;
  }

  private void ended(String id, Child child) {
    notGone.remove(child);
    if (running.remove(id) != null && events != null) {
      String reason = "its process " + ExecutorProcess.describeExit(child.process().exitValue());
      events.ended(Fleet.end(id, ExecutorEnd.Cause.CRASHED, reason));
      fill();
    }
  }

  @Override
  public void release(String executorId) {
    thread.execute(
        () -> {
          Child child = running.remove(executorId);
          if (child != null) {
            child.process().destroyForcibly();
            fill();
          }
        });
  }

  @Override
  public void stop(int exitCode, Runnable hangUp) {
    Waits.atMost(
        WAIT_FOR_EXITS,
        CompletableFuture.runAsync(
            () -> {
              wanted = 0;
              events = null;
            },
            thread));
    // Those that are still starting have not been told to exit.
    notGone.forEach(child -> child.process().destroy());
    if (!awaitChildren()) {
      notGone.forEach(child -> child.process().destroyForcibly());
      awaitChildren();
    }
    hangUp.run();
  }

  private boolean awaitChildren() {
    return Waits.atMost(
        WAIT_FOR_EXITS,
        CompletableFuture.allOf(
            notGone.stream().map(Child::gone).toArray(CompletableFuture<?>[]::new)));
  }
}
