/** Starts each engine in a process of its own, and compares the runs. */
@NullMarked
package dev.weft.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
