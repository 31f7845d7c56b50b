package io.ictus.simulation;

/** What a run can draw. */
enum Action {
  PAUSE,
  PAUSE_WITH_LOST_SAMPLES,
  LOSE_LINK,
  RESEND,
  DIE,
  END_CLEANLY,
  RESTART,
  START_UNANNOUNCED,
  START_NEVER_SENDING,
  START_WITH_UNKNOWN_CHANNELS,
  START_WITH_NAN_SAMPLES,
  END_SESSION,
  /** A patient is unplugged, someone presses End session, and the patient is plugged in again. */
  END_SESSION_IN_A_PAUSE,
  REPLAY,
  KILL_REPLAY,
  KILL_STAGE,
  HANG_STAGE,
  /** A stage loses what it has not committed, but its process goes on. */
  REBALANCE_STAGE,
  STEP_SERVICE_CLOCK_FORWARD,
  STEP_SERVICE_CLOCK_BACK,
  STEP_SOURCE_CLOCK_FORWARD,
  STEP_SOURCE_CLOCK_BACK,
  BAD_RECORD
}
