package io.ictus.cli.deploy;

/** One stay of a patient on a bed, as one kind of source sends it. One thread uses it. */
interface LiveSource extends AutoCloseable {
  String session();

  /** Sends one second. Returns false if the session has gone, so that a new one is needed. */
  boolean send(int second) throws Exception;

  /** Whether seconds may be left out. */
  default boolean allowsGaps() {
    return true;
  }

  /** Ends the session, as the source's user would. */
  void end() throws Exception;

  /** Goes away without a word. */
  @Override
  void close();
}
