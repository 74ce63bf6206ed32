/** Objects to bytes and back, and the checksummed frames that carry the bytes. Internal. */
@NullMarked
package dev.weft.codec;

import org.jspecify.annotations.NullMarked;
