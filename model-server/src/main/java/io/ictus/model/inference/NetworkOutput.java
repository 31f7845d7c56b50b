package io.ictus.model.inference;

import java.nio.FloatBuffer;
import java.util.Map;

/**
 * One network's output for one window.
 *
 * @param logits one logit for each of the model's classes
 * @param shares how much each derivation contributed to the logits; empty if the network does not
 *     report that
 */
record NetworkOutput(FloatBuffer logits, Map<String, Float> shares) {}
