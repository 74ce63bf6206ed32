/** Two of the jobs as Hadoop MapReduce programs. They need neither Spark nor Weft. */
@NullMarked
package dev.weft.benchmarks.mapreduce;

import org.jspecify.annotations.NullMarked;
