package dev.weft.launch;

import java.util.concurrent.ThreadFactory;

/** Makes named threads that do not keep the JVM alive. */
public record Daemons(String name) implements ThreadFactory {
  @Override
  public Thread newThread(Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  public static Thread start(String name, Runnable work) {
    Thread thread = new Daemons(name).newThread(work);
    thread.start();
    return thread;
  }
}
