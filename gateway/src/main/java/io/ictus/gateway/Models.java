package io.ictus.gateway;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.frame.FrameSpec;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * What the gateway knows of the model servers' detectors.
 *
 * @param names those that a bed can be given
 * @param configuredFor names the one that a bed has unless it is given another
 * @param frames what they take, by which a recording is refused before it is replayed
 */
@API(status = INTERNAL)
public record Models(
    List<String> names, UnaryOperator<String> configuredFor, List<FrameSpec> frames) {}
