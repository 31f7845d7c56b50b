package io.ictus.gateway.state;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A sorted set for each key. A key whose set becomes empty takes no memory. */
final class SortedGroups<T> {
  private final Comparator<T> order;
  private final Map<String, NavigableSet<T>> groups = new HashMap<>();

  SortedGroups(Comparator<T> order) {
    this.order = order;
  }

  void add(String key, T value) {
    groups.computeIfAbsent(key, unused -> new TreeSet<>(order)).add(value);
  }

  void remove(String key, T value) {
    NavigableSet<T> group = groups.get(key);
    if (group != null && group.remove(value) && group.isEmpty()) {
      groups.remove(key);
    }
  }

  List<String> keys() {
    return List.copyOf(groups.keySet());
  }

  /** Returns a key's values, for reading only. */
  NavigableSet<T> get(String key) {
    return groups.getOrDefault(key, Collections.emptyNavigableSet());
  }
}
