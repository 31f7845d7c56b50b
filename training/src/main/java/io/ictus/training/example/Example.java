package io.ictus.training.example;

import java.nio.ByteBuffer;

/** A packed image, and whether the end of its window lies in a seizure. */
public record Example(ByteBuffer image, boolean ictal) {}
