/** Naming blocks of bytes and moving them between processes, whatever they hold. Internal. */
@NullMarked
package dev.weft.block;

import org.jspecify.annotations.NullMarked;
