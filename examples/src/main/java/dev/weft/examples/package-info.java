/** Programs to copy from. Each has sample input in {@code examples/data}. */
@NullMarked
package dev.weft.examples;

import org.jspecify.annotations.NullMarked;
