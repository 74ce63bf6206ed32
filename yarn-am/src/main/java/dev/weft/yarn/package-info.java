/** The ApplicationMaster, and what it shares with the client that submits it. Internal. */
@NullMarked
package dev.weft.yarn;

import org.jspecify.annotations.NullMarked;
