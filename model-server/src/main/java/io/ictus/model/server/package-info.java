/** The model server's two Kafka stages: frames to scores, and scores to alerts. */
@NullMarked
package io.ictus.model.server;

import org.jspecify.annotations.NullMarked;
