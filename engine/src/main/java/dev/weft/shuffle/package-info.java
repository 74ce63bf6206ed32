/** Map outputs: writing, keeping and reading them. Internal. */
@NullMarked
package dev.weft.shuffle;

import org.jspecify.annotations.NullMarked;
