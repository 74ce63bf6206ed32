/**
 * The RDD API, with the names and erased signatures of Spark's Java API. Public API. Records, keys
 * and values may be null wherever Spark allows it.
 */
@NullMarked
package dev.weft.api;

import org.jspecify.annotations.NullMarked;
