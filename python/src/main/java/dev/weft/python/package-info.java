/**
 * The JVM's side of the {@code pyspark} package. Python runs the operators, and the engine moves
 * their batches unopened. Nothing here is public API.
 */
@NullMarked
package dev.weft.python;

import org.jspecify.annotations.NullMarked;
