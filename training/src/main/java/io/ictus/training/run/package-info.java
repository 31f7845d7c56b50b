/** From labelled recordings to a bundle: splits, members, thresholds and honest figures. */
@NullMarked
package io.ictus.training.run;

import org.jspecify.annotations.NullMarked;
