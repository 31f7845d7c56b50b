/**
 * Reproduces the experiments of the five papers. Windows are cut from a collection, assigned to
 * folds, and classified by a network that was trained on the other folds.
 *
 * <p>Start with {@link io.ictus.training.paper.Experiment}. {@link io.ictus.training.paper.Paper}
 * holds each paper's settings, and {@link io.ictus.training.paper.Task} says which labels form
 * which class.
 */
@NullMarked
package io.ictus.training.paper;

import org.jspecify.annotations.NullMarked;
