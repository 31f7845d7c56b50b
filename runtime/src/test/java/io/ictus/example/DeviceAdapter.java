package io.ictus.example;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.EegSource;
import io.ictus.ingest.Pace;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.event.Origin;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;

/** Publishes a device's samples to a running service. It needs ictus-ingest. */
public final class DeviceAdapter implements EegSource {
  private final SignalFormat format;
  private final BlockingQueue<float[][]> device;
  private long nextSample;

  /** The device's driver fills the queue with microvolts, by channel and then by sample. */
  public DeviceAdapter(SignalFormat format, BlockingQueue<float[][]> device) {
    this.format = format;
    this.device = device;
  }

  /** Publishes until the thread is interrupted. If the device falls silent, the bed alerts. */
  public void publish(Cluster cluster, String bed) throws IOException, InterruptedException {
    try (ChunkPublisher publisher = new ChunkPublisher(cluster.producer())) {
      new Acquisition(Acquisition.newRealTimeSession(bed, origin()), this)
          .run(publisher, Pace.UNLIMITED);
    }
  }

  @Override
  public SignalFormat format() {
    return format;
  }

  @Override
  public Origin origin() {
    return Origin.LIVE;
  }

  @Override
  public Optional<Samples> read() throws IOException {
    try {
      Samples block = new Samples(nextSample, device.take());
      nextSample = block.end();
      return Optional.of(block);
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
