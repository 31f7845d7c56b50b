package io.ictus.stream;

import static io.ictus.stream.Framing.SIGNAL_MEMORY;
import static io.ictus.stream.Framing.SPECS;
import static io.ictus.stream.Framing.chunk;
import static io.ictus.stream.FramingTopology.EPOCHS;
import static io.ictus.stream.FramingTopology.SESSIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.state.FramingState;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What framing keeps of a session, for how long, and how the session goes on without it. */
class SessionLifeTest {
  @TempDir Path folder;

  @Test
  void aSilentSessionLosesItsSignalButNotItsPosition() {
    try (Framing framing = new Framing(folder)) {
      framing.send("bed", 0, 5);
      framing.pass(SIGNAL_MEMORY.minusMinutes(1));
      assertThat(framing.store(EPOCHS).approximateNumEntries()).isEqualTo(3);
      framing.pass(Duration.ofMinutes(2));
      assertThat(framing.store(EPOCHS).approximateNumEntries()).isZero();
      assertThat(framing.<FramingState>store(SESSIONS).get("bed").getSnapshot().remaining())
          .isEqualTo(17);
      framing.frames();
      framing.send("bed", 3, 8);
      assertThat(framing.frames()).isEqualTo(afterAGap(5, 8));
    }
  }

  @Test
  void aSessionWhoseChannelsAreUnusableStillEnds() {
    try (Framing framing = new Framing(folder)) {
      var last = chunk("bed", 0, 0, true);
      last.setChannels(List.of("ECG", "SpO2"));
      framing.send(last);
      assertThat(framing.reasons()).hasSize(1);
      assertThat(framing.frames()).extracting(Frame::getLast).containsExactly(true);
    }
  }

  @Test
  void epochsFromBeforeAGapOrWithoutASessionAreDeleted() {
    try (Framing framing = new Framing(folder)) {
      framing.send("bed", 0, 5);
      framing.send("bed", 9, 10);
      framing.send("lost", 0, 3);
      try (Framing next = new Framing(folder.resolve("next"))) {
        framing.copyTo(next, EPOCHS);
        next.pass(Duration.ofMinutes(1));
        assertThat(next.store(EPOCHS).approximateNumEntries()).isZero();
      }
      framing.pass(Duration.ofMinutes(1));
      assertThat(framing.store(EPOCHS).approximateNumEntries()).isEqualTo(1 + 3);
    }
  }

  @Test
  void aSessionWhoseStateIsGoneOrDamagedGoesOnAsAfterAGap() {
    List<Consumer<Framing>> losses =
        List.of(
            next -> List.of("bed/0", "bed/1", "bed/2").forEach(next.store(EPOCHS)::delete),
            next -> next.store(EPOCHS).delete("bed/1"),
            next -> next.store(SESSIONS).delete("bed"),
            next -> next.store(EPOCHS).put("bed/1", new byte[3]));
    try (Framing first = new Framing(folder)) {
      first.send("bed", 0, 5);
      for (Consumer<Framing> loss : losses) {
        try (Framing next = new Framing(folder.resolve("next"))) {
          first.copyTo(next, SESSIONS, EPOCHS);
          loss.accept(next);
          next.send("bed", 5, 8);
          assertThat(next.frames()).isEqualTo(afterAGap(5, 8));
        }
      }
    }
  }

  @Test
  void laterSamplesTakeUpARealTimeSessionAfterItsEndAndDuplicatesDoNot() {
    try (Framing first = new Framing(folder);
        Framing next = new Framing(folder.resolve("next"))) {
      first.send("bed", 0, 5);
      first.send(chunk("bed", 900, 900, true));
      first.copyTo(next, SESSIONS, EPOCHS);
      next.send("bed", 2, 5);
      next.send(chunk("bed", 900, 900, true));
      assertThat(next.frames()).isEmpty();
      next.send("bed", 4, 8);
      assertThat(next.frames()).isEqualTo(afterAGap(5, 8));
      next.send(chunk("bed", 8, 9, true));
      next.send(chunk("bed", 8, 9, true));
      assertThat(next.frames())
          .extracting(Frame::getEndSecond, Frame::getLast)
          .containsExactly(tuple(9L, false), tuple(9L, true));
      assertThat(next.reasons()).containsExactly("out of order: the session has ended");
    }
  }

  @Test
  void aSessionThatEndedAtAnUnknownPositionStaysEnded() {
    try (Framing framing = new Framing(folder)) {
      Chunk late = chunk("bed", 0, 2, false);
      framing
          .store(SESSIONS)
          .put(
              "bed", new FramingState(late.getChannels(), 256.0, ByteBuffer.allocate(0), true, 0L));
      framing.send(late);
      assertThat(framing.reasons()).containsExactly("out of order: the session has ended");
    }
  }

  @Test
  void aFloodOfSessionsIsRefusedAndGivesWayWhileTheWatchedBedGoesOn() {
    MemoryLimit memory = new MemoryLimit(400_000);
    try (Framing framing =
        new Framing(
            folder,
            FramingTopology.build(SPECS, memory, new WorkLimit(() -> 0), (session, step) -> {}))) {
      framing.send("bed", 0, 2);
      for (int i = 0; i < 100; i++) {
        framing.send("flood" + i, 0, 1);
      }
      assertThat(framing.reasons()).hasSizeGreaterThan(70).allMatch(r -> r.contains("no room"));
      framing.pass(Duration.ofSeconds(40));
      framing.send("bed", 2, 4);
      framing.pass(Duration.ofSeconds(40));
      framing.send("bed", 4, 6);
      framing.send("new", 0, 1);
      assertThat(framing.reasons()).isEmpty();
      assertThat(framing.frames())
          .filteredOn(frame -> frame.getSession().getId().equals("bed"))
          .isEqualTo(afterAGap(0, 6));
    }
    assertThat(memory.hasRoomFor(400_000)).isTrue();
  }

  @Test
  void longChunksAreCutOnceTheirTransactionHasUsedItsTime() {
    AtomicLong clock = new AtomicLong();
    WorkLimit twoSecondsABlock = new WorkLimit(() -> clock.addAndGet(2_000_000_000L));
    try (Framing framing =
        new Framing(
            folder,
            FramingTopology.build(
                SPECS, new MemoryLimit(1 << 20), twoSecondsABlock, (session, step) -> {}))) {
      framing.send("bed", 0, 200);
      assertThat(framing.frames()).hasSize(96);
      framing.send("bed", 200, 240);
      assertThat(framing.frames()).hasSize(32);
      assertThat(framing.reasons()).hasSize(2).allMatch(r -> r.contains("takes too long"));
      framing.pass(Duration.ofMillis(1));
      framing.send("bed", 240, 330);
      assertThat(framing.frames()).isEqualTo(afterAGap(240, 330));
    }
  }

  /** The frames of a signal that begins at that second. */
  private List<Frame> afterAGap(int fromSecond, int toSecond) {
    try (Framing fresh = new Framing(folder.resolve("fresh"))) {
      fresh.send("bed", fromSecond, toSecond);
      List<Frame> frames = fresh.frames();
      assertThat(frames).hasSize(toSecond - fromSecond);
      return frames;
    }
  }
}
