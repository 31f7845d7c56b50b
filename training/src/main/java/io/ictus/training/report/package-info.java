/** An evaluation as text, JSON and HTML. All three are made from one {@code Report}. */
@NullMarked
package io.ictus.training.report;

import org.jspecify.annotations.NullMarked;
