package io.ictus.gateway.health;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Topic;
import org.apiguardian.api.API;

/**
 * A stage of the pipeline, which may run in any process, as its consumer group shows it.
 *
 * @param name its name in /health and in metrics
 */
@API(status = INTERNAL)
public record WatchedStage(String name, String group, Topic<?> input) {}
