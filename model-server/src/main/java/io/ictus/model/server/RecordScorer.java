package io.ictus.model.server;

import static java.util.stream.Collectors.toMap;

import io.ictus.model.Ward;
import io.ictus.schemas.Stamps;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.frame.FrameSpec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Turns records of {@code eeg.frames} into scores, or into dead letters. It throws only if the
 * models themselves have failed, since a record that made it throw would do so after every restart.
 */
final class RecordScorer {
  /** All of a frame but its images is copied into its score, which must fit a Kafka record. */
  private static final int MAX_COPIED_BYTES = 450 << 10;

  private record Window(ConsumerRecord<String, byte[]> record, Frame frame) {}

  private final Ward ward;
  private final ProbabilityTrend trend;

  RecordScorer(Ward ward, ProbabilityTrend trend) {
    this.trend = trend;
    this.ward = ward;
  }

  /** Returns a record to send for each one given. The scores keep their order. */
  List<ProducerRecord<String, byte[]>> score(List<ConsumerRecord<String, byte[]>> records) {
    List<ProducerRecord<String, byte[]>> results = new ArrayList<>();
    List<Window> windows = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : records) {
      try {
        windows.add(new Window(record, read(record)));
      } catch (RuntimeException e) {
        results.add(deadLetter(record, e));
      }
    }
    try {
      results.addAll(scoreTogether(windows));
    } catch (RuntimeException e) {
      windows.forEach(window -> results.add(scoreAlone(window)));
    }
    return results;
  }

  private Frame read(ConsumerRecord<String, byte[]> record) {
    Frame frame = Topic.FRAMES.codec().decode(record.value());
    int imageBytes = frame.getImages().values().stream().mapToInt(ByteBuffer::remaining).sum();
    if (record.value().length - imageBytes > MAX_COPIED_BYTES) {
      throw new InvalidInputException("its labels and names are too long for its score");
    }
    ward.check(frame);
    return frame;
  }

  private List<ProducerRecord<String, byte[]>> scoreTogether(List<Window> windows) {
    List<Score> scores = ward.score(windows.stream().map(Window::frame).toList());
    List<ProducerRecord<String, byte[]>> results = new ArrayList<>();
    for (int i = 0; i < scores.size(); i++) {
      Window window = windows.get(i);
      ProducerRecord<String, byte[]> result =
          Topic.SCORES.record(window.frame().getSession().getBed(), scores.get(i));
      Stamps.after(window.record().headers(), window.record().timestamp())
          .forEach(result.headers()::add);
      results.add(result);
      trend.add(scores.get(i));
    }
    return results;
  }

  /** A failure is the frame's own if its bed's models can still score a blank one. */
  private ProducerRecord<String, byte[]> scoreAlone(Window window) {
    try {
      return scoreTogether(List.of(window)).get(0);
    } catch (RuntimeException e) {
      Map<String, ByteBuffer> blank =
          ward.frames().stream()
              .collect(toMap(FrameSpec::id, spec -> ByteBuffer.allocate(spec.packedSize())));
      var unused =
          ward.score(List.of(new Frame(window.frame().getSession(), 1L, blank, false, null)));
      return deadLetter(window.record(), e);
    }
  }

  private static ProducerRecord<String, byte[]> deadLetter(
      ConsumerRecord<String, byte[]> record, RuntimeException cause) {
    return Topic.DEAD_LETTERS.record(
        Topic.deadLetterKey(record.key()), Topic.FRAMES.deadLetter(record.value(), cause));
  }
}
