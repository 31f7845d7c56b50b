package io.ictus.simulation;

import static io.ictus.schemas.event.AlertKind.ICTAL;
import static io.ictus.schemas.event.AlertKind.NO_SIGNAL;

import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.AlertPhase;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionState;
import io.ictus.simulation.History.Seen;
import io.ictus.simulation.History.Seizure;
import io.ictus.simulation.History.Sent;
import io.ictus.simulation.History.Span;
import io.ictus.simulation.Timeline.Life;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Judges a {@link History} by the rule that silence never looks like calm. It knows the public
 * records and nothing of the stages, and its limits are its own.
 */
final class Checker {
  /** How long a source must have been sending before a seizure for that seizure to be judged. */
  private static final long GRACE_MILLIS = 5000;

  /** How long, plus two of its source's bursts, a bed may lack an alert that it should have. */
  private static final long SILENCE_MILLIS = 14_000;

  /** How long after a fault everything must be as if there had been none. */
  private static final long RECOVERY_MILLIS = 45_000;

  /** How long a cleanly ended session may take to be closed. */
  static final long CLEAN_END_MILLIS = 20_000;

  static final long KILLED_REPLAY_MILLIS = 130_000;

  private static final long STEP_MILLIS = 250;

  enum Rule {
    /** During a seizure that a live source sends whole, ICTAL or NO_SIGNAL is open on its bed. */
    NEVER_SILENT,
    /** An alert is RAISED once, then UPDATED, then CLEARED at most once. */
    PHASES_IN_ORDER,
    /** A live session that is open but delivers nothing has NO_SIGNAL. */
    SILENT_SOURCE_REPORTED,
    /** Without a recent fault, a seizure raises an ICTAL alert of its own. */
    HEALTHY_SEIZURE_ALERTED,
    /** Without a recent fault, a sending source's bed has no NO_SIGNAL. */
    NO_FALSE_NO_SIGNAL,
    /** Without a recent fault, a sending source's session is not marked as ended. */
    SENDING_SESSION_OPEN,
    /** A session that its source ended is SCORED, and has no open alert. */
    CLEAN_END,
    /** So is a replay that was killed. */
    KILLED_REPLAY_ENDED
  }

  record Violation(Rule rule, String bed, long millis, String text) {}

  final List<Violation> violations = new ArrayList<>();

  /** How many seizures, records or seconds each rule applied to. */
  final Map<Rule, Integer> judged = new EnumMap<>(Rule.class);

  private final History history;
  private final Timeline timeline;

  Checker(History history) {
    this.history = history;
    timeline = new Timeline(history);
    checkPhases();
    for (Sent sent : history.sources) {
      if (sent.session.getOrigin() == Origin.LIVE) {
        checkSilences(sent);
        Timeline.sending(sent).forEach(stretch -> checkSending(sent, stretch));
      } else {
        checkEnded(Rule.KILLED_REPLAY_ENDED, sent, sent.diedMillis, KILLED_REPLAY_MILLIS);
      }
      checkEnded(Rule.CLEAN_END, sent, sent.endedCleanlyMillis, CLEAN_END_MILLIS);
    }
  }

  private void checkPhases() {
    Map<String, AlertPhase> latest = new HashMap<>();
    for (Seen<Alert> seen : history.alerts) {
      Alert alert = seen.value();
      AlertPhase before = latest.put(alert.getId(), alert.getPhase());
      judge(
          before != AlertPhase.CLEARED
              && (before == null) == (alert.getPhase() == AlertPhase.RAISED),
          new Violation(
              Rule.PHASES_IN_ORDER,
              alert.getSession().getBed(),
              seen.millis(),
              alert.getId() + " is " + alert.getPhase() + " after " + before));
    }
  }

  private void checkSending(Sent sent, Span stretch) {
    for (Seizure seizure : history.seizures) {
      Span span = seizure.span();
      if (seizure.bed().equals(sent.session.getBed())
          && stretch.from() <= span.from() - GRACE_MILLIS
          && span.to() <= stretch.to()) {
        checkSeizure(sent, span);
      }
    }
    if (sent.usable) {
      checkCalm(sent, stretch);
    }
  }

  private void checkSeizure(Sent sent, Span seizure) {
    String bed = sent.session.getBed();
    List<Life> alerts =
        timeline
            .alertsOn(bed)
            .filter(life -> life.alert().getSession().getOrigin() == Origin.LIVE)
            .filter(life -> is(life, ICTAL) || is(life, NO_SIGNAL))
            .toList();
    long silentFrom = seizure.from();
    long now = seizure.from();
    for (; now < seizure.to() && now - silentFrom <= patience(sent); now += STEP_MILLIS) {
      if (isOpen(alerts.stream(), now) || !timeline.wasAlertingUp(new Span(now, now + 1))) {
        silentFrom = now;
      }
    }
    judge(
        now - silentFrom <= patience(sent),
        violation(
            Rule.NEVER_SILENT, sent, now, "has had no alert since " + Story.time(silentFrom)));
    if (sent.usable && isCalm(bed, seizure)) {
      Span inTime = new Span(seizure.from(), seizure.from() + patience(sent));
      judge(
          timeline
              .alertsOf(sent)
              .anyMatch(life -> is(life, ICTAL) && inTime.holds(life.open().from())),
          violation(Rule.HEALTHY_SEIZURE_ALERTED, sent, inTime.to(), "raised no ICTAL alert"));
    }
  }

  /** A session that no source opened was made by a bad record, and may be reported as silent. */
  private void checkCalm(Sent sent, Span stretch) {
    String bed = sent.session.getBed();
    List<Life> silences =
        history.sources.stream()
            .filter(other -> other.session.getBed().equals(bed))
            .flatMap(timeline::alertsOf)
            .filter(life -> is(life, NO_SIGNAL))
            .toList();
    for (long now = stretch.from(); now < stretch.to(); now += 1000) {
      Span second = new Span(now, now + 1000);
      if (isCalm(bed, second)) {
        List<String> open =
            silences.stream()
                .filter(life -> life.open().overlaps(second))
                .map(life -> life.alert().getId())
                .toList();
        judge(open.isEmpty(), violation(Rule.NO_FALSE_NO_SIGNAL, sent, now, "sends under " + open));
        judge(
            timeline.state(sent, now).orElse(null) != SessionState.SCORED,
            violation(Rule.SENDING_SESSION_OPEN, sent, now, "sends, and is SCORED"));
      }
    }
  }

  private void checkSilences(Sent sent) {
    long from = sent.startedMillis;
    for (History.Delivery delivery : sent.deliveries) {
      checkSilence(sent, new Span(from, delivery.millis()));
      from = delivery.millis();
    }
    checkSilence(sent, new Span(from, Math.min(sent.endedCleanlyMillis, history.endMillis)));
  }

  private void checkSilence(Sent sent, Span silence) {
    long unreportedFrom = silence.from();
    long now = silence.from();
    if (silence.to() - now <= patience(sent)) {
      return;
    }
    for (; now < silence.to() && now - unreportedFrom <= patience(sent); now += STEP_MILLIS) {
      if (isOpen(timeline.alertsOf(sent).filter(life -> is(life, NO_SIGNAL)), now)
          || timeline.state(sent, now).orElse(null) != SessionState.OPEN
          || !timeline.wasAlertingUp(new Span(now, now + 1))) {
        unreportedFrom = now;
      }
    }
    judge(
        now - unreportedFrom <= patience(sent),
        violation(Rule.SILENT_SOURCE_REPORTED, sent, now, "is open and silent, with no NO_SIGNAL"));
  }

  /** Looks at every second at which the time allowed has passed without a fault. */
  private void checkEnded(Rule rule, Sent sent, long sinceMillis, long allowedMillis) {
    for (long now = sinceMillis + allowedMillis; now <= history.endMillis; now += 1000) {
      if (timeline.wasFreeOfFaults(sent.session.getBed(), new Span(now - allowedMillis, now + 1))) {
        boolean open = timeline.state(sent, now).orElse(null) == SessionState.OPEN;
        judge(
            !open && !isOpen(timeline.alertsOf(sent), now),
            violation(rule, sent, now, open ? "is still OPEN" : "still has an open alert"));
      }
    }
  }

  private boolean isCalm(String bed, Span span) {
    return timeline.wasFreeOfFaults(bed, new Span(span.from() - RECOVERY_MILLIS, span.to()));
  }

  /** Keeps only the first violation of a rule on a bed, since the rest mostly repeat it. */
  private void judge(boolean holds, Violation otherwise) {
    judged.merge(otherwise.rule(), 1, Integer::sum);
    if (!holds
        && violations.stream()
            .noneMatch(
                old -> old.rule() == otherwise.rule() && old.bed().equals(otherwise.bed()))) {
      violations.add(otherwise);
    }
  }

  private static Violation violation(Rule rule, Sent sent, long millis, String text) {
    return new Violation(rule, sent.session.getBed(), millis, sent.session.getId() + " " + text);
  }

  private static long patience(Sent sent) {
    return SILENCE_MILLIS + 2 * Timeline.burstMillis(sent);
  }

  private static boolean is(Life life, AlertKind kind) {
    return life.alert().getKind() == kind;
  }

  private static boolean isOpen(Stream<Life> alerts, long millis) {
    return alerts.anyMatch(life -> life.open().holds(millis));
  }
}
