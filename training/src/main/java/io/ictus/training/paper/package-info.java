/**
 * The papers' own experiments: windows are cut from a collection, dealt into folds, and classified
 * by a network that was trained on the other folds.
 */
@NullMarked
package io.ictus.training.paper;

import org.jspecify.annotations.NullMarked;
