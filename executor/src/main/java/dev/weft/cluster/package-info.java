/**
 * The driver's side of a cluster: which executors there are, and how many there should be.
 * Internal.
 */
@NullMarked
package dev.weft.cluster;

import org.jspecify.annotations.NullMarked;
