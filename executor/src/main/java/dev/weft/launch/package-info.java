/** Starting JVMs, and running a user's program in one. Internal. */
@NullMarked
package dev.weft.launch;

import org.jspecify.annotations.NullMarked;
