/** Tells why an application failed or was slow. Internal. */
@NullMarked
package dev.weft.history.diagnosis;

import org.jspecify.annotations.NullMarked;
