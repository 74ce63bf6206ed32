/** The executor's process, and the block transfer that it shares with the driver. Internal. */
@NullMarked
package dev.weft.executor;

import org.jspecify.annotations.NullMarked;
