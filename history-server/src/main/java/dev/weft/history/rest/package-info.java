/** The REST API, with Spark's paths and field names. Internal. */
@NullMarked
package dev.weft.history.rest;

import org.jspecify.annotations.NullMarked;
