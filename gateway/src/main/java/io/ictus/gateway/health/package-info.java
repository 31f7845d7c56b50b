/** Notices stalled stages, and counts and times what passes through. */
@NullMarked
package io.ictus.gateway.health;

import org.jspecify.annotations.NullMarked;
