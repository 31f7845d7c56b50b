"""Times plain NumPy and SciPy versions of the kernels, and prints them beside JMH's results."""

import json
import sys
import timeit
from collections.abc import Callable

import numpy as np
from scipy.signal import resample_poly
from scipy.spatial.distance import cdist

DERIVATIONS = 21
noise = np.random.default_rng(1).normal(0, 30, (DERIVATIONS, 60 * 500)).astype(np.float32)
# The product's time does not depend on which bins a band has.
bands = np.random.default_rng(2).random((129, 25), dtype=np.float32)
window = np.ascontiguousarray(noise[:, :640].T)


def mas() -> np.ndarray:
    return np.log1p(np.abs(np.fft.rfft(noise[:, :256])) @ bands).astype(np.uint8)


def mrp() -> np.ndarray:
    plot = cdist(window, window).reshape(160, 4, 160, 4).sum(axis=1).sum(axis=2)
    return np.minimum(255, plot * (64 / plot.mean())).astype(np.uint8)


def microseconds(work: Callable[[], object]) -> float:
    timer = timeit.Timer(work)
    calls, _ = timer.autorange()
    return 1e6 * min(timer.repeat(5, calls)) / calls


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        ours = {r["benchmark"].rsplit(".", 1)[1]: r["primaryMetric"]["score"] for r in json.load(file)}
    rows = [
        ("MAS", "mas", "rfft", microseconds(mas)),
        ("MRP", "mrp", "cdist of the window", microseconds(mrp)),
        ("MRP", "mrp", "cdist of the new rows alone", microseconds(lambda: cdist(window[-64:], window))),
        ("Resampler", "resampler", "resample_poly of a second",
         microseconds(lambda: resample_poly(noise[:, :500], 64, 125, axis=1))),
        ("Resampler", "resampler", "resample_poly of a minute",
         microseconds(lambda: resample_poly(noise, 64, 125, axis=1)) / 60),
    ]
    print("Microseconds for a second of signal")
    print(f"{'kernel':<11}{'Ictus':>7}{'Python':>8}{'ratio':>7}")
    for kernel, name, method, theirs in rows:
        if name in ours:
            print(f"{kernel:<11}{ours[name]:>7.1f}{theirs:>8.1f}{theirs / ours[name]:>7.1f}  {method}")


if __name__ == "__main__":
    main()
