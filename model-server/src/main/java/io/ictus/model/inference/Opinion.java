package io.ictus.model.inference;

import java.nio.FloatBuffer;
import java.util.Map;

/**
 * What one network makes of one window.
 *
 * @param logits by class
 * @param shares each derivation's part in them, where the network can tell
 */
record Opinion(FloatBuffer logits, Map<String, Float> shares) {}
