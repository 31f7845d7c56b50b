package io.ictus.gateway.archive;

import io.ictus.ingest.BidsFiles;
import io.ictus.ingest.edf.EdfPlan;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import io.ictus.signal.Samples;
import io.ictus.signal.SignalFormat;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** An unbroken run of a session's samples, measured so that it can be written as one EDF file. */
final class ContinuousRun {
  private final SignalFormat format;
  private final long first;
  private final List<DoubleSummaryStatistics> channels;
  private long end;

  ContinuousRun(SignalFormat format, long first) {
    this.format = format;
    this.first = first;
    end = first;
    channels =
        Stream.generate(DoubleSummaryStatistics::new).limit(format.channels().size()).toList();
  }

  void add(Samples block) {
    for (int c = 0; c < channels.size(); c++) {
      for (float value : block.microvolts()[c]) {
        channels.get(c).accept(value);
      }
    }
    end = block.end();
  }

  SignalFormat format() {
    return format;
  }

  long first() {
    return first;
  }

  long end() {
    return end;
  }

  double fromSeconds() {
    return first / format.rateHz();
  }

  /** Plans the EDF file. Its start is in UTC, counted from when the session was opened. */
  EdfPlan plan(SessionRef session, List<Annotation> annotations) {
    Instant start =
        Instant.ofEpochMilli(session.getOpenedAtMillis() + Math.round(fromSeconds() * 1000));
    return new EdfPlan(
        BidsFiles.withStoredLabels(format),
        end - first,
        LocalDateTime.ofInstant(start, ZoneOffset.UTC),
        session.getOrigin() == Origin.SIMULATED,
        channels.stream()
            .map(channel -> EdfPlan.Range.around(channel.getMin(), channel.getMax()))
            .toList(),
        annotations);
  }
}
