package io.ictus.cli.kafka;

import java.util.Optional;

/** A running part of the pipeline. Any thread may query its state. */
interface Stage extends AutoCloseable {
  String name();

  boolean isReady();

  /** What stopped it, if anything has. */
  Optional<Throwable> failure();

  @Override
  void close();
}
