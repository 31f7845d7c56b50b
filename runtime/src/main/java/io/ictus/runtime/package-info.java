/**
 * Ictus inside another program. Start at {@link io.ictus.runtime.Ictus}.
 *
 * <p>The module's other packages, {@code io.ictus.cli.kafka} and {@code io.ictus.cli.service}, hold
 * the broker and the wiring that it shares with the command line. They keep the names under which
 * they were released.
 */
@NullMarked
package io.ictus.runtime;

import org.jspecify.annotations.NullMarked;
