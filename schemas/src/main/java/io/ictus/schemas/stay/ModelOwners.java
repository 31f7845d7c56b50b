package io.ictus.schemas.stay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Whose the models are that were configured for single beds. Each belongs to the first patient who
 * leaves its bed, so a restart with the same options cannot hand it to the next.
 */
final class ModelOwners {
  private record BedModel(String bed, String name) {}

  private final Set<BedModel> claimed = new HashSet<>();

  /** Newest first. */
  private final Map<String, Deque<BedModel>> byPatient = new HashMap<>();

  void claim(String bed, String name, String patient) {
    BedModel model = new BedModel(bed, name);
    if (claimed.add(model)) {
      byPatient.computeIfAbsent(patient, unused -> new ArrayDeque<>(2)).push(model);
    }
  }

  /** A model that is still no one's comes first, since it was configured for this very bed. */
  Optional<String> bedFor(
      String bed, Optional<String> patient, Function<String, Optional<String>> configured) {
    if (configured
        .apply(bed)
        .filter(name -> !claimed.contains(new BedModel(bed, name)))
        .isPresent()) {
      return Optional.of(bed);
    }
    return patient.map(byPatient::get).stream()
        .flatMap(Deque::stream)
        .filter(model -> configured.apply(model.bed()).equals(Optional.of(model.name())))
        .map(BedModel::bed)
        .findFirst();
  }
}
