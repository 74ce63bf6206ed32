/** Loading jars that were compiled against Spark. Internal. */
@NullMarked
package dev.weft.compat;

import org.jspecify.annotations.NullMarked;
