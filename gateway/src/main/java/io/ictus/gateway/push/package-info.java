/** Live sessions whose samples are pushed over HTTP or a WebSocket. */
@NullMarked
package io.ictus.gateway.push;

import org.jspecify.annotations.NullMarked;
