/**
 * The trends of quantitative EEG: spectrogram, rhythmicity, amplitude-integrated EEG and
 * suppression ratio for each hemisphere, and their asymmetry.
 *
 * <p>{@link io.ictus.signal.trend.TrendMeter} turns four epochs of the signal path into a {@link
 * io.ictus.signal.trend.Step}. The signal path calls it when a window is asked for its trends.
 * {@link io.ictus.signal.trend.TrendGrid} pools steps and scores into the columns of a picture.
 *
 * <p>A step is packed as soon as it is made, so a report on a file shows exactly what the service
 * shows.
 */
@NullMarked
package io.ictus.signal.trend;

import org.jspecify.annotations.NullMarked;
