/**
 * The pages, rendered on the server. They work without scripts, and every link is relative, so they
 * work behind YARN's proxy or any other. Internal.
 */
@NullMarked
package dev.weft.history.pages;

import org.jspecify.annotations.NullMarked;
