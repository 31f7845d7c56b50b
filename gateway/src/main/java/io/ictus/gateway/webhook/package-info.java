/** Posts alerts to other services, at least once and in order for each bed. */
@NullMarked
package io.ictus.gateway.webhook;

import org.jspecify.annotations.NullMarked;
