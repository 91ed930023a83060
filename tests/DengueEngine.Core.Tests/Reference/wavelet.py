#!/usr/bin/python3
"""Writes wavelet.json: PyWavelets' coefficients and components, and denoising with thresholds found by brute force."""
import json
import warnings

import numpy as np
import pywt

warnings.simplefilter("ignore")  # The shortest series is shorter than its filter, on purpose.
random = np.random.default_rng(5)


def sure(x):
    return min(np.abs(x), key=lambda t: len(x) - 2 * np.sum(np.abs(x) <= t) + np.sum(np.minimum(x * x, t * t)))


def lists(arrays):
    return [np.round(array, 11).tolist() for array in arrays]


cases = []
for name, length, levels in [("sym4", 61, 3), ("sym4", 5, 2), ("db4", 32, 2), ("db2", 27, 3), ("haar", 24, 3)]:
    series = np.round(2 * np.sin(np.arange(length) / 3) + 0.4 * random.normal(size=length), 3)
    parts = pywt.wavedec(series, name, "symmetric", levels)
    alone = [[part * (k == kept) for k, part in enumerate(parts)] for kept in range(levels + 1)]
    noise = np.median(np.abs(parts[-1])) / 0.6745
    shrunk = [parts[0]] + [pywt.threshold(part, noise * sure(part / noise), "soft") for part in parts[1:]]
    cases.append({
        "wavelet": name, "series": series.tolist(), "coefficients": lists(parts[::-1]),
        "deepest": pywt.dwt_max_level(length, name),
        "components": lists(pywt.waverec(one, name, "symmetric")[:length] for one in alone[::-1]),
        "denoised": lists([pywt.waverec(shrunk, name, "symmetric")[:length]])[0],
    })
with open("wavelet.json", "w") as file:
    json.dump(cases, file, separators=(",", ":"), allow_nan=False)
    file.write("\n")
