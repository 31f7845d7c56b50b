/** The ward as Kafka's topics tell it. One thread writes it, and any may read. */
@NullMarked
package io.ictus.gateway.state;

import org.jspecify.annotations.NullMarked;
