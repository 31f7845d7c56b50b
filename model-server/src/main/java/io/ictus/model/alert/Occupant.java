package io.ictus.model.alert;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * What is known, from outside a session, of the patient whose EEG it now carries.
 *
 * @param fromSecond where their EEG begins in the session. What came before was someone else's.
 * @param earlier their recent seizures in other sessions of their stay
 */
@API(status = INTERNAL)
public record Occupant(long fromSecond, List<Seizure> earlier) {
  /** A seizure in this session's seconds, which are negative before its start. */
  public record Seizure(long onset, long end, boolean cutShortBySessionEnd) {}
}
