package io.ictus.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.training.Simulations;
import io.ictus.training.data.Recording;
import io.ictus.training.example.Example;
import io.ictus.training.example.ExampleSampler;
import io.ictus.training.example.ExampleSource;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("soak")
class TrainerIT {
  /** Draws a few examples and repeats them, since making frames takes most of a round's time. */
  private record FewExamples(ExampleSource source) implements ExampleSource {
    @Override
    public List<String> classes() {
      return source.classes();
    }

    @Override
    public String fingerprint() {
      return source.fingerprint();
    }

    @Override
    public List<Example> draw(int count, SplittableRandom random) throws IOException {
      List<Example> few = source.draw(128, random);
      return IntStream.range(0, count)
          .mapToObj(i -> few.get(i % few.size()))
          .collect(Collectors.toList());
    }
  }

  @Test
  void aRunThatIsStoppedAndResumedEndsWithTheSameWeights(@TempDir Path folder) throws IOException {
    List<Recording> recordings = Simulations.write(folder.resolve("data"), 2);
    Recipe recipe = new Recipe(Architecture.RHYTHM_NET, Preset.COMPACT, 2 * Recipe.MIN_EXAMPLES, 7);
    ExampleSource whole = new ExampleSampler(recordings, recipe.frame());
    ExampleSource sampler = Boolean.getBoolean("ictus.soak") ? whole : new FewExamples(whole);
    byte[] unbroken = new Trainer(recipe, sampler, folder.resolve("a")).train(done -> {});

    assertThatThrownBy(
            () ->
                new Trainer(recipe, sampler, folder.resolve("b"))
                    .train(
                        done -> {
                          if (done > 0.55) {
                            throw new CancellationException();
                          }
                        }))
        .isInstanceOf(CancellationException.class);
    List<Double> reported = new ArrayList<>();
    assertThat(new Trainer(recipe, sampler, folder.resolve("b")).train(reported::add))
        .isEqualTo(unbroken);
    assertThat(reported.get(0)).isBetween(0.5, 0.52);
  }
}
