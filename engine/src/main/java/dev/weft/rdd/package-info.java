/** Lineage nodes: how each partition is computed from its parents. Internal. */
@NullMarked
package dev.weft.rdd;

import org.jspecify.annotations.NullMarked;
