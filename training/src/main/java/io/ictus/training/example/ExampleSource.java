package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/** Supplies the labelled examples on which a network is trained. */
@API(status = INTERNAL)
public interface ExampleSource {
  /** The names of the classes, indexed by label. */
  List<String> classes();

  /**
   * Identifies the examples in the names of checkpoints. It must change whenever the examples
   * would.
   */
  String fingerprint();

  /**
   * Returns {@code count} examples in random order. The samplers in this package give about as many
   * of each class.
   */
  List<Example> draw(int count, SplittableRandom random) throws IOException;
}
