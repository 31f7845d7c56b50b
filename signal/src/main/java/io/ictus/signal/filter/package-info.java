/** Causal multichannel filters whose state can be saved. */
@NullMarked
package io.ictus.signal.filter;

import org.jspecify.annotations.NullMarked;
