package io.ictus.benchmarks;

import io.ictus.signal.filter.Resampler;
import io.ictus.signal.frame.Epoch;
import io.ictus.signal.frame.FrameBuilder;
import io.ictus.signal.frame.MasSpec;
import io.ictus.signal.frame.MrpSpec;
import io.ictus.signal.montage.Montage;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each benchmark takes the next second of 21 derivations, as the stream does. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int SOURCE_RATE_HZ = 500;

  private final Montage montage = Montage.resolve(Montage.PAIRS);
  private final Epoch epoch = new Epoch(0, noise(Epoch.RATE_HZ));
  private final float[][] source = noise(SOURCE_RATE_HZ);
  private final FrameBuilder mas = new MasSpec(3).newBuilder(montage, Epoch.RATE_HZ);
  private final FrameBuilder mrp = new MrpSpec(10, 160).newBuilder(montage, Epoch.RATE_HZ);
  private final Resampler resampler =
      new Resampler(SOURCE_RATE_HZ, Epoch.RATE_HZ, source.length, 0);

  @Benchmark
  public byte[] mas() {
    mas.add(epoch);
    return mas.image();
  }

  @Benchmark
  public byte[] mrp() {
    mrp.add(epoch);
    return mrp.image();
  }

  @Benchmark
  public float[][] resampler() {
    return resampler.process(source);
  }

  private static float[][] noise(int length) {
    Random random = new Random(1);
    float[][] channels = new float[Montage.PAIRS.size()][length];
    for (float[] channel : channels) {
      for (int i = 0; i < length; i++) {
        channel[i] = (float) (30 * random.nextGaussian());
      }
    }
    return channels;
  }
}
