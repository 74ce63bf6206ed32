/** What happens in an application, as events, and the log that keeps them. Internal. */
@NullMarked
package dev.weft.event;

import org.jspecify.annotations.NullMarked;
