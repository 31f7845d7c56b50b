package io.ictus.ingest.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ictus.ingest.Acquisition;
import io.ictus.ingest.SessionRecords;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.runtime.SharedWard;
import io.ictus.runtime.StoredChunks;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records that a real broker refuses. */
@Timeout(120)
@ExtendWith(SharedWard.class)
class SpoolIT {
  private static final long HOUR = 3_600_000;

  private final Simulator source = new Simulator(Scenario.background(1, 9));
  private final long start = System.currentTimeMillis();
  private Spool.Settings settings;
  private Cluster cluster;

  @BeforeEach
  void connect(TestWard ward, @TempDir Path folder) {
    cluster = ward.broker.cluster();
    settings = new Spool.Settings(folder, 60);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, -72, -600_000})
  void aClockThatIsStillWrongIsReplacedByTheBrokers(long hoursFast) throws IOException {
    SessionRecords records = records("wrong" + hoursFast, start + hoursFast * HOUR);
    try (StoredChunks stored = new StoredChunks(cluster);
        SpoolSender sender =
            new SpoolSender(
                cluster::promptProducer, () -> System.currentTimeMillis() + hoursFast * HOUR);
        Spool spool =
            new Spool(settings, records.session().getBed(), source.format(), sender, null)) {
      spool.send(records.opening());
      spool.send(records.chunk(source.read().orElseThrow()));
      spool.send(records.ending(256));
      assertThat(stored.awaitEnd(records.session()))
          .hasSize(2)
          .flatMap(
              one -> List.of(one.timestampMillis(), one.value().getSession().getOpenedAtMillis()))
          .allSatisfy(
              millis ->
                  assertThat((long) millis).isBetween(start - 10_000, System.currentTimeMillis()));
    }
  }

  @Test
  void aClockThatIsSetRightBeforeTheFirstSendDatesTheSessionAnew() throws IOException {
    AtomicLong error = new AtomicLong(-72 * HOUR);
    SessionRecords records = records("booted", start + error.get());
    Supplier<Producer<String, byte[]>> onceOnline =
        () -> {
          if (error.get() != 0) {
            throw new KafkaException("offline");
          }
          return cluster.promptProducer();
        };
    try (StoredChunks stored = new StoredChunks(cluster);
        SpoolSender sender =
            new SpoolSender(onceOnline, () -> System.currentTimeMillis() + error.get());
        Spool spool = new Spool(settings, "booted", source.format(), sender, null)) {
      spool.send(records.opening());
      spool.send(records.ending(0));
      error.set(0);
      var last = stored.awaitEnd(records.session()).get(0);
      assertThat(last.value().getSession().getOpenedAtMillis())
          .isBetween(start - 10_000, last.timestampMillis());
    }
  }

  @Test
  void whatAnEarlierRunLeftIsMendedOrSetAsideAndBlocksNothing() throws IOException {
    SessionRecords old = records("left", start + 2 * HOUR);
    try (DiskQueue queue = new DiskQueue(settings.of("left"), 1 << 30)) {
      queue.add(new SpoolEntry(old.opening(), start + 2 * HOUR).toBytes());
      for (long millis : new long[] {start + 2 * HOUR, -5, Long.MAX_VALUE, Long.MIN_VALUE, 0}) {
        queue.add(new SpoolEntry(old.chunk(source.read().orElseThrow()), millis).toBytes());
      }
      for (int i = 0; i < 50; i++) {
        queue.add(new byte[] {9, 9, 9});
      }
      queue.add(entry("no topic's name", new byte[1]));
      queue.add(entry("eeg.chunks", new byte[2 << 20]));
      queue.add(new SpoolEntry(old.ending(5 * 256), start).toBytes());
    }
    try (StoredChunks stored = new StoredChunks(cluster);
        Producer<String, byte[]> producer = cluster.promptProducer()) {
      new Spool(settings, "left", source.format(), producer).close();
      assertThat(settings.of("left")).isDirectoryNotContaining("glob:**.spool");
      assertThat(stored.awaitEnd(old.session()))
          .hasSize(6)
          .allSatisfy(
              one -> {
                assertThat(one.timestampMillis())
                    .isBetween(start - HOUR / 6, System.currentTimeMillis());
                assertThat(one.value().getSession().getOpenedAtMillis())
                    .as("older than the session that a restarted source opens")
                    .isLessThan(start);
              });
    }
    assertThat(settings.of("left").toFile().list((parent, name) -> name.endsWith(".refused")))
        .hasSize(40)
        .contains("51.refused");
  }

  @Test
  void aChunkThatIsTooLargeArrivesInParts() throws IOException {
    SessionRecords records = records("large", start);
    Samples second = source.read().orElseThrow();
    try (StoredChunks stored = new StoredChunks(cluster);
        Producer<String, byte[]> producer = producerWith("max.request.size", 4000);
        Spool spool = new Spool(settings, "large", source.format(), producer)) {
      spool.send(records.chunk(second));
      spool.send(records.ending(256));
      long next = 0;
      for (var part : stored.awaitEnd(records.session())) {
        float[][] microvolts = Microvolts.unpack(part.value());
        assertThat(part.value().getFirstSample()).isEqualTo(next);
        assertThat(microvolts)
            .isDeepEqualTo(second.slice(next, next + microvolts[0].length).microvolts());
        next += microvolts[0].length;
      }
      assertThat(next).isEqualTo(256);
    }
  }

  @Test
  void aRecordWaitsForAMissingTopic() throws Exception {
    SignalFormat format = source.format();
    try (Admin admin = cluster.admin();
        Producer<String, byte[]> producer = producerWith("max.block.ms", 200);
        Spool spool = new Spool(settings, "waiting", format, producer)) {
      spool.send(new ProducerRecord<>("made-later", "waiting", new byte[1]));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  spool
                      .problem()
                      .orElse("")
                      .contains("no record for made-later (This server does not host"));
      admin.createTopics(List.of(new NewTopic("made-later", 1, (short) 1))).all().get();
      await().atMost(Duration.ofMinutes(1)).until(() -> spool.problem().isEmpty());
    }
    assertThat(settings.of("waiting")).isDirectoryNotContaining("glob:**.{spool,refused}");
  }

  private SessionRecords records(String bed, long openedMillis) {
    SessionRef session = Acquisition.newRealTimeSession(bed, Origin.SIMULATED);
    session.setOpenedAtMillis(openedMillis);
    return new SessionRecords(session, source.format());
  }

  private byte[] entry(String topic, byte[] value) throws IOException {
    return new SpoolEntry(new ProducerRecord<>(topic, "left", value), start).toBytes();
  }

  private Producer<String, byte[]> producerWith(String setting, int value) {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", cluster.bootstrap(), setting, value),
        new StringSerializer(),
        new ByteArraySerializer());
  }
}
