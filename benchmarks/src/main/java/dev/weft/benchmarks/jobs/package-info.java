/** Ordinary Spark programs. They know nothing of Weft. */
@NullMarked
package dev.weft.benchmarks.jobs;

import org.jspecify.annotations.NullMarked;
