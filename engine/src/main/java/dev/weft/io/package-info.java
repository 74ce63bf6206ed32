/** Reading files by Hadoop's rules, and writing them through its committers. Internal. */
@NullMarked
package dev.weft.io;

import org.jspecify.annotations.NullMarked;
