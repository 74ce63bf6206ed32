/** Authenticated connections that carry protobuf messages and bulk bytes. Internal. */
@NullMarked
package dev.weft.rpc;

import org.jspecify.annotations.NullMarked;
