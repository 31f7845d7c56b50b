package io.ictus.ingest.lsl;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.Optional;

/**
 * One connection to an LSL outlet. Automatic reconnection by liblsl is off, since it would not
 * check that the channel labels are unchanged.
 */
final class Inlet implements AutoCloseable {
  private static final int BUFFER_SECONDS = 360;
  private static final double TIMEOUT_SECONDS = 5;
  private static final int PULL_SAMPLES = 256;

  final StreamInfo info;
  final double[] stamps = new double[PULL_SAMPLES];

  private final Liblsl.Api api;
  private final Pointer handle;
  private final float[] values;

  private Inlet(Liblsl.Api api, Pointer handle, StreamInfo info) {
    this.api = api;
    this.handle = handle;
    this.info = info;
    values = new float[PULL_SAMPLES * info.signals().size()];
  }

  /** Connects to a stream, or returns empty if its outlet does not answer. */
  static Optional<Inlet> open(Liblsl lsl, Pointer stream) {
    Pointer handle = lsl.api.lsl_create_inlet(stream, BUFFER_SECONDS, 0, 0);
    if (handle == null) {
      return Optional.empty();
    }
    Inlet inlet = null;
    int[] error = {0};
    Pointer full = lsl.api.lsl_get_fullinfo(handle, TIMEOUT_SECONDS, error);
    try {
      if (full != null) {
        lsl.api.lsl_open_stream(handle, TIMEOUT_SECONDS, error);
        inlet = error[0] == 0 ? new Inlet(lsl.api, handle, lsl.describe(full)) : null;
      }
      return Optional.ofNullable(inlet);
    } finally {
      if (full != null) {
        lsl.api.lsl_destroy_streaminfo(full);
      }
      if (inlet == null) {
        lsl.api.lsl_destroy_inlet(handle);
      }
    }
  }

  /**
   * Fetches what has arrived, without waiting. Returns how many samples, or -1 if the outlet is
   * lost.
   */
  int pull() {
    int[] error = {0};
    int count =
        api.lsl_pull_chunk_f(
                handle,
                values,
                stamps,
                new NativeLong(values.length),
                new NativeLong(stamps.length),
                0,
                error)
            .intValue();
    return error[0] != 0 ? -1 : count / info.signals().size();
  }

  /**
   * Returns one of the samples that the last {@link #pull} fetched, with a value for each channel.
   */
  float[] sample(int index) {
    int width = info.signals().size();
    return Arrays.copyOfRange(values, index * width, (index + 1) * width);
  }

  @Override
  public void close() {
    api.lsl_destroy_inlet(handle);
  }
}
