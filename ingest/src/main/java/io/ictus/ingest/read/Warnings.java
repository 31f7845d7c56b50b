package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Collects the problems of a source that do not prevent reading it, such as missing values or an
 * unknown unit. Each warning is a message for the user. Only the first 100 distinct warnings are
 * kept and reported.
 *
 * <p>Get a source's warnings from {@link ReaderSource#warnings}. Any thread may use them.
 */
@API(status = STABLE)
public final class Warnings {
  private static final int MAX_KEPT = 100;

  private final Set<String> texts = new LinkedHashSet<>();
  private Consumer<String> listener = text -> {};

  /** Creates an empty collection for a new source. */
  @API(status = INTERNAL)
  public Warnings() {}

  /**
   * Adds a warning and passes it to the listener, unless it is a repeat or the limit is reached.
   */
  @API(status = INTERNAL)
  public synchronized void add(String text) {
    if (texts.size() < MAX_KEPT && texts.add(text)) {
      listener.accept(text);
    }
  }

  /**
   * Sets the listener, replacing any earlier one. It receives the existing warnings before this
   * method returns, and each later warning on the thread that reads the source. It is called with
   * this object's lock held, so it should not block.
   */
  public synchronized void reportTo(Consumer<String> newListener) {
    listener = newListener;
    texts.forEach(listener);
  }

  /** Returns an immutable copy of the warnings so far, oldest first. Empty if there are none. */
  public synchronized List<String> all() {
    return List.copyOf(texts);
  }
}
