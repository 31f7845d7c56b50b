package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.ingest.read.Annotation;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.Note;
import io.ictus.signal.display.OtherSamples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupplementsTest {
  private static final SessionRef SESSION = Acquisition.newSession("bed", Origin.REPLAY, null);

  @TempDir Path folder;

  @Test
  void everyFormatGivesItsEcgAndLeavesTheEegAsItIs() throws IOException {
    Saved saved = withEcg();
    List<Path> files = new ArrayList<>(saved.inEveryFormat(folder));
    files.addAll(SavedFormats.inNativeFormats(saved, folder));
    for (Path file : files) {
      List<OtherSamples> others = new ArrayList<>();
      try (ReaderSource plain = Recordings.open(file, ReadOptions.NONE);
          ReaderSource followed = Recordings.open(file, ReadOptions.NONE)) {
        assertThat(followed.onOtherChannels(others::add)).as("%s", file).isPositive();
        for (var block = followed.read(); block.isPresent(); block = followed.read()) {
          assertThat(block.get().microvolts())
              .isDeepEqualTo(plain.read().orElseThrow().microvolts());
        }
      }
      assertThat(others.get(1).channels().get(0).label()).as("%s", file).containsPattern("E[CK]G");
      assertThat(others.get(1).values()[0][7])
          .as("%s", file)
          .isCloseTo(saved.rows().get((int) others.get(1).first() + 7)[0], within(0.5f));
    }
  }

  @Test
  void aSourceIsReadToItsEndWhileKafkaHangsAndWhatWaitedIsSentAfterwards() throws IOException {
    MockProducer<String, byte[]> producer =
        new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    CompletableFuture<Void> back = new CompletableFuture<>();
    try (ReaderSource source =
            Recordings.open(withEcg().edf(folder.resolve("a.edf"), 2), ReadOptions.NONE);
        Supplements supplements =
            new Supplements(() -> back.thenApply(unused -> producer).join())) {
      supplements.follow(SESSION, source, 256);
      long end = 0;
      for (var block = source.read(); block.isPresent(); block = source.read()) {
        end = block.get().end();
      }
      assertThat(end).isEqualTo(4 * 256);
      back.complete(null);
    }
    List<ProducerRecord<String, byte[]>> sent = producer.history();
    assertThat(Topic.NOTES.codec().decode(sent.get(0).value()).getStart())
        .contains("2020-01-02T03:04:05");
    assertThat(
            sent.stream()
                .skip(1)
                .map(one -> Topic.OTHER_CHANNELS.codec().decode(one.value()).getFirstSample()))
        .containsExactly(256L, 512L, 768L);
  }

  @Test
  void annotationsAreBoundedInNumberAndLength() {
    Map<String, byte[]> stored = new LinkedHashMap<>();
    AnnotationPages pages =
        new AnnotationPages("id", record -> stored.put(record.key(), record.value()));
    pages.accept(new Annotation(Double.NaN, null, "nowhere"));
    pages.accept(new Annotation(-5, 1.0, "before the session"));
    pages.accept(new Annotation(0, Double.NaN, "\uD83D\uDE34".repeat(9000)));
    IntStream.range(1, 6000).forEach(n -> pages.accept(new Annotation(n, null, "spike")));
    List<Note> notes =
        stored.values().stream()
            .flatMap(bytes -> Topic.NOTES.codec().decode(bytes).getNotes().stream())
            .toList();
    assertThat(notes)
        .hasSize(5000)
        .startsWith(new Note(0.0, 0.0, "\uD83D\uDE34".repeat(199) + "…"));
    assertThat(notes.get(4999).getText()).contains("no more");
  }

  private static Saved withEcg() {
    Saved eeg = Saved.simulated(Scenario.background(5, 4));
    List<String> labels = new ArrayList<>(eeg.labels());
    labels.set(0, "ECG");
    return new Saved(labels, eeg.rateHz(), eeg.rows());
  }
}
