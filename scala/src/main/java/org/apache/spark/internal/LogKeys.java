package org.apache.spark.internal;

/** The keys that GraphX logs with. Spark has them as a Java enum, which Scala cannot declare. */
public enum LogKeys implements LogKey {
  NUM_ITERATIONS,
  TOTAL_TIME
}
