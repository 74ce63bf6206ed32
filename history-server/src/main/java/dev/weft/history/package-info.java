/** The two ways in: the history server, and the live pages of a driver. Internal. */
@NullMarked
package dev.weft.history;

import org.jspecify.annotations.NullMarked;
