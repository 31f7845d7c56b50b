package io.ictus.signal.kernel;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Uses the scalar kernels until a benchmark on a background thread shows that the vector kernels
 * are faster. Until the optimising compiler has compiled it, Vector API code is many times slower
 * than plain loops, and that is just when a restarted service has a backlog.
 */
final class WarmingKernels implements Kernels {
  private static final int MAX_ROUNDS = 3000;
  private static final int WINS_NEEDED = 5;

  /**
   * After each round, the benchmark sleeps this many times as long as the round took, which limits
   * its use of a core.
   */
  private static final int PAUSE_FACTOR = 20;

  private static final int LENGTH = 256;

  private volatile Kernels current;

  WarmingKernels(Kernels scalar, Kernels vector) {
    current = scalar;
    Thread thread = new Thread(() -> benchmark(scalar, vector), "ictus-kernels");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void weightedSum(
      float[] weights, float[] rows, int from, int stride, int lanes, float[] out, int at) {
    current.weightedSum(weights, rows, from, stride, lanes, out, at);
  }

  @Override
  public void addDistances(float[][] axes, int point, int from, int to, float[] sums) {
    current.addDistances(axes, point, from, to, sums);
  }

  private void benchmark(Kernels scalar, Kernels vector) {
    float[][] axes = new float[20][LENGTH + SLACK];
    float[] weights = new float[64];
    float[] out = new float[LENGTH + SLACK];
    List<Consumer<Kernels>> workloads =
        List.of(
            kernels -> kernels.weightedSum(weights, axes[0], 0, 1, LENGTH / 2, out, 0),
            kernels -> kernels.addDistances(axes, 0, 0, LENGTH, out));
    int wins = 0;
    for (int round = 0; round < MAX_ROUNDS && wins < WINS_NEEDED; round++) {
      long start = System.nanoTime();
      boolean won = true;
      for (Consumer<Kernels> workload : workloads) {
        won &= nanos(workload, vector) < nanos(workload, scalar);
      }
      wins = won ? wins + 1 : 0;
      LockSupport.parkNanos(PAUSE_FACTOR * (System.nanoTime() - start));
    }
    current = wins == WINS_NEEDED ? vector : scalar;
  }

  private static long nanos(Consumer<Kernels> workload, Kernels kernels) {
    long start = System.nanoTime();
    for (int i = 0; i < 4; i++) {
      workload.accept(kernels);
    }
    return System.nanoTime() - start;
  }
}
