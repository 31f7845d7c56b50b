package io.ictus.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ictus.training.Simulations;
import io.ictus.training.data.Recording;
import io.ictus.training.example.ExampleSampler;
import io.ictus.training.example.ExampleSource;
import io.ictus.training.network.Architecture;
import io.ictus.training.network.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@Tag("soak")
@EnabledIfSystemProperty(named = "ictus.soak", matches = "true", disabledReason = "run by -Psoak")
class TrainerIT {
  @Test
  void aRunThatIsStoppedAndResumedEndsWithTheSameWeights(@TempDir Path folder) throws IOException {
    List<Recording> recordings = Simulations.write(folder.resolve("data"), 2);
    Recipe recipe = new Recipe(Architecture.RHYTHM_NET, Preset.COMPACT, 2 * Recipe.MIN_EXAMPLES, 7);
    ExampleSource sampler = new ExampleSampler(recordings, recipe.frame());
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
