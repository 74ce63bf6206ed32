/** Cached partitions, broadcasts and added files. Internal. */
@NullMarked
package dev.weft.storage;

import org.jspecify.annotations.NullMarked;
