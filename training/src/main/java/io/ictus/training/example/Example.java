package io.ictus.training.example;

import java.nio.ByteBuffer;

/** A packed image, and the index of the class at the end of its window. */
public record Example(ByteBuffer image, int label) {}
