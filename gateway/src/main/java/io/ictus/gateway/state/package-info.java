/**
 * The state of beds, sessions and alerts, rebuilt in memory from Kafka's topics. One thread writes
 * it, and any thread may read it.
 */
@NullMarked
package io.ictus.gateway.state;

import org.jspecify.annotations.NullMarked;
