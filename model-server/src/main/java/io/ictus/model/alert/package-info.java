/**
 * Turns a session's scores, one a second, into alerts.
 *
 * <p>Start with {@link io.ictus.model.alert.AlertPolicy}. It raises and clears ictal alerts, and
 * calls a separate policy class for each other kind of alert. The policies hold no state: all of it
 * is in the session's {@code AlertingState} record, so that it can be stored and restored.
 */
@NullMarked
package io.ictus.model.alert;

import org.jspecify.annotations.NullMarked;
