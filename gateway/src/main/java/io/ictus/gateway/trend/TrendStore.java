package io.ictus.gateway.trend;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.state.Timeline;
import io.ictus.schemas.Cluster;
import io.ictus.signal.trend.Step;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.nio.file.Path;
import org.apiguardian.api.API;

/** The trends of every session that Kafka still has them for. Any thread may use it. */
@API(status = INTERNAL)
public final class TrendStore implements AutoCloseable {
  private final TrendFiles files;
  private final TrendFollower follower;

  /** Starts to follow Kafka, and returns at once. No other process may use the folder. */
  public TrendStore(Cluster cluster, Path folder) {
    files = new TrendFiles(folder);
    follower = new TrendFollower(cluster, folder, files);
  }

  /** False while the answers may lack trends that Kafka has. */
  public boolean isComplete() {
    return follower.isCaughtUp();
  }

  /** Pools the trends between two seconds of a timeline's axis into at most so many columns. */
  public TrendGrid grid(Timeline timeline, long fromSecond, long toSecond, int maxColumns)
      throws IOException {
    TrendGrid grid = new TrendGrid(fromSecond, toSecond, maxColumns);
    fill(grid, timeline);
    return grid;
  }

  /** Adds the trends of a timeline to a grid on the same axis. */
  public void fill(TrendGrid grid, Timeline timeline) throws IOException {
    for (Timeline.Part part : timeline.parts()) {
      fill(grid, part, files);
    }
  }

  /** A step that a part's edge cuts is left out, since the rest may be another patient's. */
  static void fill(TrendGrid grid, Timeline.Part part, TrendFiles files) throws IOException {
    long offset = part.offsetSeconds();
    boolean reachesEnd = part.toSecond() >= part.session().seconds();
    files.read(
        part.session().ref().getId(),
        Math.max(part.fromSecond(), grid.fromSecond() - offset),
        Math.min(part.toSecond(), grid.toSecond() - offset),
        (end, measures, probability) -> {
          if (end - Step.SECONDS < part.fromSecond() || (end > part.toSecond() && !reachesEnd)) {
            return;
          }
          measures.ifPresent(step -> grid.add(offset, step));
          // The score goes where the measures do, unless the session has not got that far.
          grid.addScore(offset + Math.min(end - 1, part.toSecond()), probability);
        });
  }

  /**
   * Returns where the first step with a score starts, of a session's steps that start in a span.
   * Without one, it returns the end of the span.
   */
  public long firstScored(String session, long fromSecond, long toSecond) throws IOException {
    long[] first = {toSecond};
    files.read(
        session,
        fromSecond,
        toSecond,
        (end, measures, probability) -> {
          if (end - Step.SECONDS >= fromSecond && !Double.isNaN(probability)) {
            first[0] = Math.min(first[0], end - Step.SECONDS);
          }
        });
    return first[0];
  }

  @Override
  public void close() {
    follower.close();
  }
}
