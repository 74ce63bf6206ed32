/** The executor's side of the engine: runs task attempts and reports them. Internal. */
@NullMarked
package dev.weft.task;

import org.jspecify.annotations.NullMarked;
