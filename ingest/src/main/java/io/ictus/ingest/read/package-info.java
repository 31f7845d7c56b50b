/**
 * What all formats and devices share. A {@link io.ictus.ingest.read.SignalReader} gives signals as
 * they are stored; choosing the EEG among them, units, missing values and time are dealt with here,
 * once, so the same EEG gives the same samples however it was saved.
 */
@NullMarked
package io.ictus.ingest.read;

import org.jspecify.annotations.NullMarked;
