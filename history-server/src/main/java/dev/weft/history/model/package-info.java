/**
 * What is known of one application, built from its events. Internal.
 *
 * <p>Only {@link dev.weft.history.model.Recorder} changes these objects; everything else reads.
 */
@NullMarked
package dev.weft.history.model;

import org.jspecify.annotations.NullMarked;
