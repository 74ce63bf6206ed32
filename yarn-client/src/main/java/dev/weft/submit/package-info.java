/** The submit command: from a command line and a defaults file to a running program. Internal. */
@NullMarked
package dev.weft.submit;

import org.jspecify.annotations.NullMarked;
