package io.ictus.gateway.health;

import io.ictus.schemas.Topic;

/**
 * A stage of the pipeline, which may run in any process, as its consumer group shows it.
 *
 * @param name what people call it
 */
public record WatchedStage(String name, String group, Topic<?> input) {}
