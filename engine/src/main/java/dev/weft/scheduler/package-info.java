/** Stages, attempts, placement and retries: events in, commands out. Internal. */
@NullMarked
package dev.weft.scheduler;

import org.jspecify.annotations.NullMarked;
