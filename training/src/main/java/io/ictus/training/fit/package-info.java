/** Fits one network's weights, resumably. */
@NullMarked
package io.ictus.training.fit;

import org.jspecify.annotations.NullMarked;
