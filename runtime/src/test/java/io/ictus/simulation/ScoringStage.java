package io.ictus.simulation;

import io.ictus.model.Ward;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.simulation.Logs.Entry;
import java.util.List;

/**
 * Scores frames with the real ward. It publishes at once and commits only now and then, so a kill
 * repeats scores.
 */
final class ScoringStage extends Stage {
  private static final long COMMIT_MILLIS = 3000;

  private final Ward ward;
  private final Logs logs;
  private final Time time;
  private int committedOffset;
  private int offset;

  ScoringStage(Ward ward, Logs logs, Time time) {
    super("scoring");
    this.ward = ward;
    this.logs = logs;
    this.time = time;
  }

  @Override
  void startThread() {
    offset = committedOffset;
  }

  @Override
  void work() {
    if (time.now % COMMIT_MILLIS == 0) {
      committedOffset = offset;
    }
    for (List<Entry> frames = logs.of(Topic.FRAMES); offset < frames.size(); offset++) {
      score(frames.get(offset));
    }
  }

  private void score(Entry entry) {
    try {
      Frame frame = Topic.FRAMES.codec().decode(entry.value());
      ward.check(frame);
      Score score = ward.score(List.of(frame)).get(0);
      logs.send(Topic.SCORES.record(score.getSession().getBed(), score), time.serviceWall());
    } catch (RuntimeException e) {
      logs.send(
          Topic.DEAD_LETTERS.record(null, Topic.FRAMES.deadLetter(entry.value(), e)),
          time.serviceWall());
    }
  }
}
