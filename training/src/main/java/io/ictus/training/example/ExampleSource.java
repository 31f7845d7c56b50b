package io.ictus.training.example;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/** What a network learns from. */
@API(status = INTERNAL)
public interface ExampleSource {
  /** What each label stands for. */
  List<String> classes();

  /** Differs whenever the examples would. */
  String fingerprint();

  /** Returns {@code count} examples in random order, with about as many of each class. */
  List<Example> draw(int count, SplittableRandom random) throws IOException;
}
