/** Settings: each declared once, with its type, default and description. Internal. */
@NullMarked
package dev.weft.conf;

import org.jspecify.annotations.NullMarked;
