/**
 * The vocabulary of users' programs: tuples, settings, partitioners, storage levels and shared
 * variables. Public API, except what is marked {@link dev.weft.core.Internal}.
 */
@NullMarked
package dev.weft.core;

import org.jspecify.annotations.NullMarked;
