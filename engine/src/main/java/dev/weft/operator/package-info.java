/** Aggregates, groups, joins and sorts within a memory budget. Internal. */
@NullMarked
package dev.weft.operator;

import org.jspecify.annotations.NullMarked;
