package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import org.apiguardian.api.API;

/** A packed image, and the index of the class at the end of its window. */
@API(status = INTERNAL)
public record Example(ByteBuffer image, int label) {}
