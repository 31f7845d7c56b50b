package io.ictus.gateway.api;

import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.Timeline;
import io.ictus.gateway.trend.TrendStore;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.trend.TrendGrid;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The trends of a session, a bed or a stay. */
final class TrendRoutes {
  private static final long LAST_SECOND = 1_000_000_000_000L;
  private static final int USUAL_COLUMNS = 1000;
  private static final int MAX_COLUMNS = 4000;

  private final Timelines timelines;
  private final TrendStore trends;

  TrendRoutes(Timelines timelines, TrendStore trends) {
    this.timelines = timelines;
    this.trends = trends;
  }

  List<Route> routes() {
    return timelines.routes("trends", Right.VIEW, this::answer);
  }

  private void answer(Call call, Timeline timeline) throws IOException {
    Query query = call.query("from", "to", "last", "columns", "measures");
    String measures = query.text("measures").orElse("all");
    if (!List.of("all", "brief", "none").contains(measures)) {
      throw new InvalidInputException("measures is \"" + measures + "\", not all, brief or none");
    }
    TrendGrid grid = emptyGrid(query, timeline);
    boolean complete = trends.isComplete();
    if (measures.equals("brief")) {
      grid.leaveOutSpectra();
    }
    if (!measures.equals("none")) {
      trends.fill(grid, timeline);
    }
    call.answer(
        200, "application/json", TrendJson.of(grid, timeline, measures.equals("all"), complete));
  }

  private static TrendGrid emptyGrid(Query query, Timeline timeline) {
    int columns = query.number("columns", 1, MAX_COLUMNS).map(Long::intValue).orElse(USUAL_COLUMNS);
    Optional<Long> from = query.number("from", 0, LAST_SECOND);
    Optional<Long> to = query.number("to", 0, LAST_SECOND);
    Optional<Long> last = query.number("last", 1, LAST_SECOND);
    if (from.isPresent() && last.isPresent()) {
      throw new InvalidInputException("give from or last, not both");
    }
    if (from.isPresent() && to.isPresent() && to.get() <= from.get()) {
      throw new InvalidInputException("to must be after from");
    }
    long end = to.orElse(timeline.toSecond());
    return last.isPresent()
        ? TrendGrid.latest(Math.min(last.get(), end), end, columns)
        : new TrendGrid(from.orElse(Math.min(timeline.fromSecond(), end)), end, columns);
  }
}
