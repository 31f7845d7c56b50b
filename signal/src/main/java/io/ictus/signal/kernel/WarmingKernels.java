package io.ictus.signal.kernel;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Runs the scalar form until the vector form has proved faster on a thread of its own. Until the
 * optimising compiler has taken it, the Vector API is many times slower than plain loops, just when
 * a restarted service has a backlog to work off.
 */
final class WarmingKernels implements Kernels {
  private static final int MAX_ROUNDS = 3000;
  private static final int WINS_NEEDED = 5;

  /** The race takes no more than one part in this many of a core. */
  private static final int SHARE = 20;

  private static final int LENGTH = 256;

  private volatile Kernels current;

  WarmingKernels(Kernels scalar, Kernels vector) {
    current = scalar;
    Thread thread = new Thread(() -> race(scalar, vector), "ictus-kernels");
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

  private void race(Kernels scalar, Kernels vector) {
    float[][] axes = new float[20][LENGTH + SLACK];
    float[] weights = new float[64];
    float[] out = new float[LENGTH + SLACK];
    List<Consumer<Kernels>> drills =
        List.of(
            form -> form.weightedSum(weights, axes[0], 0, 1, LENGTH / 2, out, 0),
            form -> form.addDistances(axes, 0, 0, LENGTH, out));
    int wins = 0;
    for (int round = 0; round < MAX_ROUNDS && wins < WINS_NEEDED; round++) {
      long start = System.nanoTime();
      boolean won = true;
      for (Consumer<Kernels> drill : drills) {
        won &= nanos(drill, vector) < nanos(drill, scalar);
      }
      wins = won ? wins + 1 : 0;
      LockSupport.parkNanos(SHARE * (System.nanoTime() - start));
    }
    current = wins == WINS_NEEDED ? vector : scalar;
  }

  private static long nanos(Consumer<Kernels> drill, Kernels form) {
    long start = System.nanoTime();
    for (int i = 0; i < 4; i++) {
      drill.accept(form);
    }
    return System.nanoTime() - start;
  }
}
