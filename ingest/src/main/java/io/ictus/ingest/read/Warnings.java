package io.ictus.ingest.read;

import static org.apiguardian.api.API.Status.STABLE;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** What is odd about a source but does not keep it from being read. Any thread may use it. */
@API(status = STABLE)
public final class Warnings {
  private static final int MAX_KEPT = 100;

  private final Set<String> texts = new LinkedHashSet<>();
  private Consumer<String> listener = text -> {};

  /** A repeated text counts once. */
  public synchronized void add(String text) {
    if (texts.size() < MAX_KEPT && texts.add(text)) {
      listener.accept(text);
    }
  }

  /** Passes on those so far, and the rest as they are found. */
  public synchronized void reportTo(Consumer<String> newListener) {
    listener = newListener;
    texts.forEach(listener);
  }

  public synchronized List<String> all() {
    return List.copyOf(texts);
  }
}
