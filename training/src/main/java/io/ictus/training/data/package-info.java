/** Labelled recordings on disk. */
@NullMarked
package io.ictus.training.data;

import org.jspecify.annotations.NullMarked;
