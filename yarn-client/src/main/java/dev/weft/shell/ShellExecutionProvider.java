package dev.weft.shell;

import java.io.IOException;
import java.util.Map;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;

/** Has JShell run its snippets in the driver's own JVM. */
public final class ShellExecutionProvider implements ExecutionControlProvider {
  static final String NAME = "weft";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters)
      throws IOException {
    ShellSession session = Shell.sessionForNewEngine();
    return new DirectExecutionControl(session) {
      /** Ctrl-C. */
      @Override
      public void stop() {
        session.context().cancelAllJobs();
      }
    };
  }
}
