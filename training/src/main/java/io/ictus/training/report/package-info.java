/**
 * Presents an evaluation as text, JSON or HTML.
 *
 * <p>Start with {@link io.ictus.training.report.Report}, which makes all three from the figures
 * that {@link io.ictus.training.score} computes.
 */
@NullMarked
package io.ictus.training.report;

import org.jspecify.annotations.NullMarked;
