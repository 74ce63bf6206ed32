package dev.weft.core;

import java.io.Serializable;

/** A read-only value that each executor fetches once, however many tasks use it. */
public abstract class Broadcast<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long id;

  @Internal
  protected Broadcast(long id) {
    this.id = id;
  }

  public long id() {
    return id;
  }

  public abstract T value();

  public T getValue() {
    return value();
  }

  /** False once destroyed. */
  public abstract boolean isValid();

  public void unpersist() {
    unpersist(false);
  }

  /** Drops the executors' copies, which are fetched again if a later task needs them. */
  public abstract void unpersist(boolean blocking);

  public void destroy() {
    destroy(false);
  }

  /** Drops every copy, for good. */
  public abstract void destroy(boolean blocking);

  @Override
  public String toString() {
    return "Broadcast(" + id + ")";
  }
}
