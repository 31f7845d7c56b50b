"""Computes, with SciPy alone, the values that ScipyReferenceTest and TrendReferenceTest expect.

Run from the signal module:
    python3 src/test/python/reference.py > src/test/resources/io/ictus/signal/scipy.txt
"""

import numpy as np
from scipy import signal, spatial, stats

SECONDS = 12


def channels(rate: int) -> np.ndarray:
    """F3, C3 and P3 against a common reference: chirps, tones, hum, a broadband floor and an offset."""
    t = np.arange(SECONDS * rate) / rate
    return np.array([
        500 * c + 40 * np.sin(2 * np.pi * (1 + c + 1.3 * t) * t) + 25 * np.sin(2 * np.pi * (3.3 + 4 * c) * t)
        + 10 * (c + 1) * np.sin(2 * np.pi * 50 * t) + (3 + 4 * c) * np.sin(1500 * t * t) for c in range(3)
    ])


def resample(x: np.ndarray, rate: int, target: int) -> np.ndarray:
    """A causal polyphase filter, 24 periods of the lower rate long."""
    if rate == target:
        return x
    common = np.lcm(rate, target)
    low = min(rate, target)
    taps = signal.firwin(24 * common // low + 1, 0.45 * low, window=("kaiser", 7), fs=common)
    return signal.upfirdn(taps * (common // rate), x, common // rate, common // target)[:, :SECONDS * target]


def condition(x: np.ndarray, rate: int) -> np.ndarray:
    x = signal.sosfilt(signal.butter(2, 0.5, "highpass", fs=rate, output="sos"), x - x[:, :1])
    x = resample(x, rate, 256)
    for mains in (50, 60):
        x = signal.lfilter(*signal.iirnotch(mains, 20, fs=256), x)
    return x


def mas(second: np.ndarray) -> list[float]:
    """Integrates the staircase of bins over each sub-band, on a grid of 0.01 Hz."""
    amplitude = np.abs(np.fft.rfft(second)) / 128
    rhythms = [0.5, 4, 8, 13, 30, 70]
    means = []
    for low, high in zip(rhythms, rhythms[1:]):
        edges = np.linspace(low, high, 6)
        for start, stop in zip(edges, edges[1:]):
            bins = np.rint(np.arange(start + 0.005, stop, 0.01)).astype(int)
            means.append(amplitude[bins[(abs(bins - 50) > 3) & (abs(bins - 60) > 3)]].mean())
    return means


def wave_shape(x: np.ndarray) -> list[float]:
    soft = np.sign(x) * np.sqrt(abs(x))
    lags = np.array([soft[-192:] @ soft[-192 - lag:len(x) - lag] for lag in range(64)])
    peaks = [4 * lags[a:b].max() / lags[0] - 1 for a, b in ((5, 11), (11, 21), (21, 40), (40, 64))]
    m2, m3, m4 = (np.mean(x[-64:] ** order) for order in (2, 3, 4))
    return peaks + [np.log(m2) / 2 - 3, 2 * abs(m3) / m2**1.5 - 1, 2 * np.log(m4 / m2**2 / 3)]


def rhythm(fast: np.ndarray, slow: np.ndarray) -> list[float]:
    """The first derivation's measures in the last second."""
    taper = np.sin(np.pi * ((np.arange(512) + 0.5) / 512) ** 1.6) ** 2
    power = np.abs(np.fft.rfft(fast[0, -512:] * taper))[:91] ** 2
    edges = [1, 3, 5, 7, 9, 11, 13, 16, 19, 23, 27, 33, 41, 51, 63, 77]
    bands = np.log(np.sqrt(np.add.reduceat(power, edges)) / 512 + 0.01)
    slope = np.diff(slow)
    alike = abs(1 - spatial.distance.cosine(*slope[:, -128:]))
    return [1, bands.mean(), *(bands - bands.mean()), *wave_shape(slow[0]), *wave_shape(slope[0]), 4 * alike, 2 * alike]


def power(x: np.ndarray) -> np.ndarray:
    return np.abs(np.fft.rfft(x * np.sin(np.pi * ((np.arange(len(x)) + 0.5) / len(x)) ** 1.6) ** 2)) ** 2


def log_bands(x: np.ndarray, edges: list[int]) -> np.ndarray:
    bins = power(x[-128:])[:58]
    return np.log(np.add.reduceat(bins, edges) + 1e-5 * bins[1:].sum()) / 2


def peak_spectrum(x: np.ndarray) -> np.ndarray:
    bins = power(np.r_[0, signal.lfilter([1, -0.8], 1, x[-256:])[1:]])[:80]
    return bins / bins[2:].sum()


def profile(x: np.ndarray) -> np.ndarray:
    """One derivation's measures in the last second. The baseline skips the first, which is half silence."""
    bands = log_bands(x, [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 35, 41, 48])
    level = bands.mean() - np.log(128)
    *past, now = (log_bands(x[:64 * end], [1, 6, 14, 23, 41]) for end in range(2, SECONDS + 1))
    slope = np.diff(x)
    envelope = signal.lfilter([1, 2, 1], 1, abs(signal.lfilter([1, -2, 1], 1, x))).reshape(-1, 64)
    envelope = (envelope - envelope.mean(axis=1, keepdims=True)).ravel()
    shapes = np.array([wave_shape(x), wave_shape(slope), wave_shape(envelope)])
    shapes[:, 4] += np.array([1, 1.5, 1]) - level
    coupling = [4 * abs(1 - spatial.distance.cosine(envelope[-64:], y)) - 1 for y in (x[-66:-2], x[-64:] - x[-68:-4])]
    steadiness = [np.log(stats.variation(abs(y[-192:]).reshape(12, 16).sum(axis=1)) ** 2 + 0.003) + 2 for y in (x, slope)]
    spectrum = peak_spectrum(x)
    threes = np.convolve(spectrum, np.ones(3), "same")
    peaks = [5 * np.sqrt(threes[a:b].max()) - 1.5 for a, b in ((4, 10), (10, 16), (16, 30), (30, 52), (52, 79))]
    likeness = np.sqrt(spectrum[2:]) @ np.sqrt(peak_spectrum(x[:-128])[2:])
    return np.clip(np.r_[
        1, level, bands - bands.mean(), 1.5 * (now - np.mean(past, axis=0)), 3 * np.std(past, axis=0, ddof=1),
        shapes.ravel(), coupling, steadiness, peaks, 1.5 * np.log((4 + threes[4:79].argmax()) / 16),
        8 * (likeness - 0.8), np.sqrt(spectrum[2:]).sum() - 6.5], -127 / 32, 127 / 32)


def trend_channels(rate: int) -> np.ndarray:
    """F3-C3, C3-P3, F4-C4 and C4-P4. The right is weaker, and suppressed from 9 s to 10.5 s."""
    t = np.arange(SECONDS * rate) / rate
    gain = np.where((t >= 9) & (t < 10.5), 0.02, 0.6)
    return np.array([
        (1 if c < 2 else gain) * (30 * np.sin(2 * np.pi * (3.2 + 2 * c) * t) * (1.5 + np.sin(2 * t))
                                  + 20 * np.sin(2 * np.pi * (2 + 0.6 * t) * t) + 12 * np.sin((300 + 70 * c) * t * t))
        for c in range(4)
    ])


def trends(x: np.ndarray) -> dict[str, np.ndarray]:
    """The last step of the conditioned derivations, by hemisphere."""
    def amplitudes(*filters: tuple[float, str]) -> np.ndarray:
        y = x[:, -1024:]
        for hz, kind in filters:
            y = signal.sosfilt(signal.butter(2, hz, kind, fs=256, output="sos"), y - y[:, :1])
        return np.ptp(y.reshape(2, 2, 8, 128), axis=3).mean(axis=1)

    density = signal.welch(x[:, -1024:], 256, "hann", 512, detrend=False)[1][:, 1:]
    troughs = np.array([
        np.maximum(density[:, b - min(b, 5):b + 1].min(axis=1), density[:, b:b + min(b, 5) + 1].min(axis=1))
        for b in range(40)
    ]).T
    rms = np.sqrt(density[:, 1:40].sum(axis=1) / 2)
    narrow = amplitudes((15, "lowpass"), (2, "highpass"))
    return {
        "spectrogram": 10 * np.log10(density[:, :40].reshape(2, 2, 40).mean(axis=1)),
        "rhythmicity": 10 * np.log10((density[:, :40] + 20) / (troughs + 20)).reshape(2, 2, 40).max(axis=1),
        "aeeg": 20 * np.log10([narrow.min(axis=1), narrow.max(axis=1)]).T,
        "suppression": (amplitudes((30, "lowpass")) < 10).mean(axis=1),
        "asymmetry": np.mean((rms[2:] - rms[:2]) / (rms[2:] + rms[:2])),
    }


def show(name: str, values) -> None:
    print(name, *(f"{value:.3f}" for value in np.ravel(values)))


for source_rate in (256, 200, 500):
    conditioned = condition(-np.diff(channels(source_rate), axis=0), source_rate)
    decimated = resample(conditioned, 256, 64)
    show(f"epoch@{source_rate}", conditioned[:, -256::8])
    show(f"mas@{source_rate}", np.clip([20 * np.log(np.array(mas(s)) / 0.01) for s in conditioned[0, -768:].reshape(3, 256)], 0, 255))
    show(f"rhythm@{source_rate}", rhythm(conditioned, decimated))
    show(f"profile@{source_rate}", profile(decimated[0]))
    plot = spatial.distance.cdist(decimated[:, -640:].T, decimated[:, -640:].T)
    plot /= plot.mean()
    show(f"mrp640@{source_rate}", plot[::71, ::53])
    show(f"mrp160@{source_rate}", plot.reshape(160, 4, 160, 4).mean(axis=(1, 3))[::17, ::13])
    for name, values in trends(condition(trend_channels(source_rate), source_rate)).items():
        show(f"{name}@{source_rate}", values)
