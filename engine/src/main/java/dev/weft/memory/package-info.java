/** The memory that operators and cached blocks share. Internal. */
@NullMarked
package dev.weft.memory;

import org.jspecify.annotations.NullMarked;
