/** The functions that programs pass to transformations and actions. Public API. */
@NullMarked
package dev.weft.function;

import org.jspecify.annotations.NullMarked;
