/**
 * Talking to YARN from outside: staging, submitting, watching, and the client-mode backend.
 * Internal.
 */
@NullMarked
package dev.weft.yarn.client;

import org.jspecify.annotations.NullMarked;
