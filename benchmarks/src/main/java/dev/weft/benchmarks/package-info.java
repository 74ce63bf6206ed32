/** The benchmarks' jobs and inputs. Nothing in this package needs Spark. */
@NullMarked
package dev.weft.benchmarks;

import org.jspecify.annotations.NullMarked;
