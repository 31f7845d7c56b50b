package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Codec;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.ClearReason;
import io.ictus.schemas.event.Priority;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.state.AlertingState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Turns a session's scores into alerts. The policy holds no state of its own.
 *
 * <pre>
 *          smoothed score reaches raiseAt: RAISED
 *   calm -------------------------------------------> alerting
 *     ^                                                  |
 *     '--------------------------------------------------'
 *          under clearBelow for quietSeconds: CLEARED (RESOLVED)
 *          or the session ends:               CLEARED (SESSION_ENDED)
 * </pre>
 *
 * <p>A score for a second already seen is dropped, so scores may safely arrive twice. Missing
 * seconds do not count as quiet: an open ictal alert stays open across them. The other kinds of
 * alert are delegated to the other policy classes in this package.
 */
@API(status = INTERNAL)
public final class AlertPolicy {
  /** The fraction of a derivation's accumulated evidence that carries over to the next window. */
  private static final float EVIDENCE_DECAY = 0.75f;

  private static final int MAX_CHANNELS = 4;

  static {
    Codec.trustRecords();
  }

  private final AlertSettings settings;
  private final @Nullable PreictalPolicy preictal;

  /** Creates a policy that raises no preictal alerts. */
  public AlertPolicy(AlertSettings settings) {
    this(settings, null);
  }

  public AlertPolicy(AlertSettings settings, @Nullable PreictalSettings prediction) {
    this.settings = settings;
    preictal = prediction == null ? null : new PreictalPolicy(prediction);
  }

  /** The state of a session that has had no score. */
  public static AlertingState newState() {
    return AlertingState.newBuilder().build();
  }

  /** Updates the state with one score, and returns the alerts that the score causes. */
  public List<Alert> apply(AlertingState state, Score score) {
    return apply(state, score, false);
  }

  /**
   * Applies a score that may be {@code late}: so far behind its source that the bed is not being
   * watched in any useful sense. A late score keeps NO_SIGNAL open, and counts as usual otherwise.
   */
  public List<Alert> apply(AlertingState state, Score score, boolean late) {
    return apply(state, score, late, null);
  }

  /**
   * Applies a score as one of this occupant's, so that only their own past counts. With null, the
   * past is whatever the state holds.
   */
  public List<Alert> apply(
      AlertingState state, Score score, boolean late, @Nullable Occupant occupant) {
    if (state.getEnded() || (!score.getLast() && score.getEndSecond() <= state.getSecond())) {
      return List.of();
    }
    List<Alert> alerts = new ArrayList<>();
    if (!score.getLast()) {
      state.setSession(score.getSession());
      state.setModel(score.getModel());
    }
    if (!late) {
      alerts.addAll(SilencePolicy.apply(state, score));
    } else {
      SilencePolicy.overdue(state).ifPresent(alerts::add);
    }
    if (score.getLast()) {
      state.setEnded(true);
      state.getOpen().ifPresent(open -> alerts.add(clear(state, open, ClearReason.SESSION_ENDED)));
    } else {
      if (score.getEndSecond() > state.getSecond() + 1) {
        forgetEvidence(state);
        clearIfOccupantChanged(state, occupant).ifPresent(alerts::add);
      }

      decide(state, score, smooth(state, score)).ifPresent(alerts::add);
    }
    if (occupant != null) {
      StatusPolicy.keepOnly(state, occupant);
      PreictalPolicy.keepOnly(state, occupant).ifPresent(alerts::add);
    }
    StatusPolicy.apply(state, score, occupant == null ? List.of() : occupant.earlier())
        .ifPresent(alerts::add);
    QualityPolicy.apply(state, score).ifPresent(alerts::add);
    PreictalPolicy.closeWarning(state, score).ifPresent(alerts::add);
    if (preictal != null && (occupant == null || PreictalPolicy.hasSettled(state, occupant))) {
      preictal.apply(state, score).ifPresent(alerts::add);
    }
    state.setAlerts(state.getAlerts() + alerts.size());
    return alerts;
  }

  /** Raises NO_SIGNAL for a session whose next score is overdue, unless that is raised already. */
  public static Optional<Alert> overdue(AlertingState state) {
    Optional<Alert> alert = SilencePolicy.overdue(state);
    state.setAlerts(state.getAlerts() + alert.stream().count());
    return alert;
  }

  /**
   * Raises NO_SIGNAL as {@link #overdue(AlertingState)} does, but also for a session that has had
   * no score yet, or that has ended although its source is sending. That session is reopened.
   */
  public static Optional<Alert> overdue(AlertingState state, SessionRef session) {
    state.setSession(state.getSession().orElse(session));
    if (!state.getEnded()) {
      return overdue(state);
    }
    reopenAt(state, state.getSecond());
    Alert alert = SilencePolicy.raiseAgain(state);
    state.setAlerts(state.getAlerts() + 1);
    return Optional.of(alert);
  }

  /**
   * Lets an ended session go on after a second. The time in which it was ended is not reported as a
   * gap, and no evidence from before it counts.
   */
  public static void reopenAt(AlertingState state, long second) {
    state.setEnded(false);
    state.setSecond(second);
    state.setFaultLevels(Map.of());
    forgetEvidence(state);
  }

  /**
   * Adds a score to the state and returns the mean of the latest scores. At the start of a session
   * or after a gap, the missing scores count as 0, so that an alert needs as much evidence as at
   * any other time.
   */
  private double smooth(AlertingState state, Score score) {
    List<Float> recent = new ArrayList<>(state.getRecent());
    recent.add(score.getIctal());
    state.setRecent(
        recent.subList(Math.max(0, recent.size() - settings.smoothingSeconds()), recent.size()));
    Map<String, Float> evidence = new TreeMap<>();
    score
        .getDerivations()
        .forEach(
            (name, share) ->
                evidence.put(
                    name,
                    EVIDENCE_DECAY * state.getEvidence().getOrDefault(name, 0f)
                        + share * score.getIctal()));
    state.setEvidence(evidence);
    state.setSecond(score.getEndSecond());
    state.setWindows(state.getWindows() + 1);
    return state.getRecent().stream().mapToDouble(Float::doubleValue).sum()
        / settings.smoothingSeconds();
  }

  private Optional<Alert> decide(AlertingState state, Score score, double smoothed) {
    AlertSettings levels = settings.forDerivations(score.getDerivations().size());
    boolean quiet = smoothed < levels.clearBelow();
    state.setQuietWindows(
        quiet ? Math.min(state.getQuietWindows() + 1, settings.quietSeconds()) : 0);
    if (score.getIctal() >= levels.clearBelow()) {
      state.setSuspiciousUntil(score.getEndSecond());
      if (state.getSuspiciousFrom() < 0) {
        state.setSuspiciousFrom(score.getEndSecond() - 1);
      }
    } else if (quiet) {
      state.setSuspiciousFrom(-1);
    }

    double confidence = confidence(smoothed);
    Optional<Alert> open = state.getOpen();
    if (open.isPresent()) {
      open.get().setConfidence(Math.max(confidence, open.get().getConfidence()));
      return state.getQuietWindows() < settings.quietSeconds()
          ? Optional.empty()
          : Optional.of(clear(state, open.get(), ClearReason.RESOLVED));
    }
    if (smoothed < levels.raiseAt()) {
      return Optional.empty();
    }
    if (state.getSuspiciousFrom() < 0) {
      // The mean can reach the threshold in a second whose own score is low.
      state.setSuspiciousFrom(state.getSuspiciousUntil() - 1);
    }
    Alert.Builder alert =
        AlertRecords.raise(state, AlertKind.ICTAL, Priority.HIGH, state.getSuspiciousFrom())
            .setConfidence(confidence)
            .setChannels(strongest(state.getEvidence()));
    state.setOpen(alert.build());
    return Optional.of(alert.build());
  }

  /** A seizure continues through a gap, but not through one in which its patient left. */
  private static Optional<Alert> clearIfOccupantChanged(
      AlertingState state, @Nullable Occupant occupant) {
    return occupant == null || state.getSecond() > occupant.fromSecond()
        ? Optional.empty()
        : state.getOpen().map(open -> clear(state, open, ClearReason.SESSION_ENDED));
  }

  private static void forgetEvidence(AlertingState state) {
    state.setRecent(List.of());
    state.setEvidence(Map.of());
    state.setPreictal(Map.of());
    state.setSuspiciousFrom(-1);
    state.setQuietWindows(0);
  }

  static double confidence(double smoothed) {
    return Math.round(smoothed * 1000) / 1000.0;
  }

  private static Alert clear(AlertingState state, Alert open, ClearReason reason) {
    state.setOpen(null);
    StatusPolicy.recordSeizure(state, (long) open.getOnsetSeconds(), state.getSuspiciousUntil());
    return AlertRecords.clear(open, state.getSecond(), state.getSuspiciousUntil(), reason);
  }

  /** The derivations with at least half the evidence of the strongest. */
  private static List<String> strongest(Map<String, Float> evidence) {
    float most = evidence.values().stream().reduce(0f, Math::max);
    return evidence.entrySet().stream()
        .filter(entry -> entry.getValue() >= most / 2)
        .sorted(
            Map.Entry.<String, Float>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(MAX_CHANNELS)
        .map(Map.Entry::getKey)
        .toList();
  }
}
