/** Real HDFS and YARN in one process, for the demo, the tests and the benchmarks. */
@NullMarked
package dev.weft.minicluster;

import org.jspecify.annotations.NullMarked;
