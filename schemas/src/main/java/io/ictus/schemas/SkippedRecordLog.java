package io.ictus.schemas;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports records that could not be used. Since a skipped record may be a seizure alert, the report
 * goes to standard error in a program that has set up no logging. Any thread may use it.
 */
final class SkippedRecordLog {
  private static final Logger LOG = LoggerFactory.getLogger(SkippedRecordLog.class);
  private static final int MAX_LINES_A_MINUTE = 10;
  private static final long MINUTE_NANOS = 60_000_000_000L;

  /** A reason can quote a record's own text, which must not add lines to the log. */
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private final LongSupplier nanoTime;
  private final Consumer<String> lines;
  private long minuteStartNanos;
  private long reportsThisMinute;

  SkippedRecordLog() {
    this(
        System::nanoTime,
        LOG.isErrorEnabled() ? LOG::error : line -> System.err.println("ictus: " + line));
  }

  SkippedRecordLog(LongSupplier nanoTime, Consumer<String> lines) {
    this.nanoTime = nanoTime;
    this.lines = lines;
  }

  synchronized void report(String message) {
    long now = nanoTime.getAsLong();
    if (reportsThisMinute == 0 || now - minuteStartNanos >= MINUTE_NANOS) {
      minuteStartNanos = now;
      reportsThisMinute = 0;
    }
    if (++reportsThisMinute <= MAX_LINES_A_MINUTE) {
      lines.accept(
          CONTROL.matcher(message).replaceAll(" ")
              + (reportsThisMinute == MAX_LINES_A_MINUTE
                  ? " (any more in this minute are not logged)"
                  : ""));
    }
  }
}
