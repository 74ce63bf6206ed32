package dev.weft.event;

import java.io.Serializable;

/** What one task attempt measured. Only the task's thread writes it, and only until it ends. */
public final class TaskMetrics implements Serializable {
  private static final long serialVersionUID = 1L;

  public long deserializeMillis;
  public long runMillis;
  public long cpuNanos;
  public long gcMillis;
  public long resultBytes;
  public long peakMemoryBytes;
  public long spilledMemoryBytes;
  public long spilledDiskBytes;
  public long inputBytes;
  public long inputRecords;
  public long outputBytes;
  public long outputRecords;
  public long shuffleLocalBlocks;
  public long shuffleLocalBytes;
  public long shuffleRemoteBlocks;
  public long shuffleRemoteBytes;
  public long shuffleReadRecords;
  public long fetchWaitNanos;
  public long shuffleWriteBytes;
  public long shuffleWriteRecords;
  public long shuffleWriteNanos;
}
