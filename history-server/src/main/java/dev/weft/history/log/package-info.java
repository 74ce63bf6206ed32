/** Finds, reads and deletes event logs, Weft's and Spark's. Internal. */
@NullMarked
package dev.weft.history.log;

import org.jspecify.annotations.NullMarked;
