/**
 * Collections of short, labelled pieces of EEG, on which the papers report. Each layout is read as
 * its publisher gives it.
 */
@NullMarked
package io.ictus.training.segment;

import org.jspecify.annotations.NullMarked;
