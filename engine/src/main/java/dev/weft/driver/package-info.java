/** Wires one application together and ends it. Internal. */
@NullMarked
package dev.weft.driver;

import org.jspecify.annotations.NullMarked;
