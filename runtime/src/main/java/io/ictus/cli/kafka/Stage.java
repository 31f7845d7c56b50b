package io.ictus.cli.kafka;

import java.util.Optional;

/** A running part of the pipeline. Any thread may query its state. */
interface Stage extends AutoCloseable {
  String name();

  boolean isReady();

  /** What stopped it, if anything has. */
  Optional<Throwable> failure();

  /**
   * Whether a thread of it has got nowhere in the last few seconds, for a reason other than an
   * absent broker. It is asked about once a second.
   */
  boolean isStuck();

  @Override
  void close();
}
