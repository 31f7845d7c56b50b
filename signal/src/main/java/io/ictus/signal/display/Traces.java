package io.ictus.signal.display;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * A finished page.
 *
 * @param montage the one that was used
 * @param montages those that the source's channels allow
 * @param traces from top to bottom: the EEG, the ECG, then other channels. Empty if the page had no
 *     samples.
 */
@API(status = INTERNAL)
public record Traces(
    long fromSecond,
    long toSecond,
    DisplayMontage montage,
    List<DisplayMontage> montages,
    List<Trace> traces) {}
