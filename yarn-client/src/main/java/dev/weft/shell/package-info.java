/** JShell as a driver: what is typed there also runs on the executors. Internal. */
@NullMarked
package dev.weft.shell;

import org.jspecify.annotations.NullMarked;
