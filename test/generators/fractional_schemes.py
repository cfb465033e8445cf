"""Writes test/fractional/schemes.json: weights by mpmath, and solutions on fixed grids by SciPy."""

import json
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy.fft import irfft, rfft
from scipy.linalg import expm, toeplitz
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import binom, gamma

mp.mp.dps = 60
INDICES = [0, 1, 2, 3, 4, 5, 9, 100, 1000, 10000, 100000]


def exact_weight(kind, order, k):
    order = mp.mpf(order)
    grunwald = lambda j: (-1) ** j * mp.binomial(order, j) if j >= 0 else 0
    if kind == "grunwald":
        return grunwald(k)
    if kind == "weighted-shifted":
        return order / 2 * grunwald(k) + (1 - order / 2) * grunwald(k - 1)
    powers = [mp.mpf(max(k + 1 - j, 0)) ** (3 - order) for j in range(5)]
    return mp.fdot([1, -4, 6, -4, 1], powers) / mp.gamma(4 - order)


def grunwald_lines(order, length, intervals):
    """The first column and row of G/h^order."""
    k = np.arange(intervals)
    weights = (-1.0) ** k * binom(order, k) * (intervals / length) ** order
    return weights[1:], np.r_[weights[1::-1], np.zeros(intervals - 3)]


def solution(order, length, intervals, left, right, initial, source, times):
    """u at each time, ends included, for Grünwald weights and the source e^(-t)·source(x)."""
    x = length * np.arange(1, intervals) / intervals
    g = toeplitz(*grunwald_lines(order, length, intervals))
    matrix = np.zeros((intervals, intervals))
    matrix[:-1, :-1] = left(x)[:, None] * g + right(x)[:, None] * g.T
    matrix[:, -1] = np.r_[source(x), -1]
    states = [(expm(t * matrix) @ np.r_[initial(x), 1])[:-1] for t in times]
    return [rounded(np.r_[0, state, 0]) for state in states]


def lopsided(order):
    """Example 1 of Pang and Sun (2016)."""
    d = lambda x: ((1 + x) * (2 - x)) ** order
    bump = lambda x: 32 * (x * (1 - x)) ** 3
    terms = zip([6, -72, 360, -720], range(3, 7))
    coefficients = [(32 * c / gamma(p + 1 - order), p - order) for c, p in terms]
    derivative = lambda s: sum(c * s**p for c, p in coefficients)
    source = lambda x: -bump(x) - d(x) * (derivative(x) + 10 * derivative(1 - x))
    return solution(order, 1, 64, d, lambda x: 10 * d(x), bump, source, [0.1, 0.4, 1])


def growing(delta, intervals=2048, steps=1024):
    """Example 2 of Pang and Sun (2012) by implicit Euler, at the nodes of the grid with 64 intervals."""
    n = intervals - 1
    x = 2 * np.arange(1, intervals) / intervals
    column, row = grunwald_lines(1.5, 2, intervals)
    symbol = rfft(np.r_[column, np.zeros(intervals), row[1]])
    convolve = lambda spectrum, v: irfft(spectrum * rfft(v, 2 * intervals))[:n]
    u = np.exp(-((x - 1.2) ** 2) / (2 * 0.08**2))
    for t in np.arange(1, steps + 1) / steps:
        left = delta * (1 + x**2 + t**2) / steps
        product = lambda v: v - left * convolve(symbol, v) - left[::-1] * convolve(symbol.conj(), v)
        inverse = 1 / (1 - 2 * left.mean() * symbol.real)
        step, near = (LinearOperator((n, n), f, dtype=float) for f in (product, lambda v: convolve(inverse, v)))
        u, failure = gmres(step, u, x0=u, M=near, rtol=1e-10, restart=50)
        assert not failure
    return rounded(np.r_[0, u, 0][:: intervals // 64])


def rounded(values):
    return [float(f"{value:.14g}") for value in values]


def constant(value):
    return lambda x: np.full_like(x, value)


def pulse(centre, width):
    return lambda x: np.exp(-(((x - centre) / width) ** 2))


zero, small, middle = constant(0), constant(1e-3), pulse(1, 0.1)
data = {
    "indices": INDICES,
    "weights": [
        {"kind": kind, "order": order, "values": [float(exact_weight(kind, order, k)) for k in INDICES]}
        for kind in ("grunwald", "weighted-shifted", "spline")
        for order in (1.001, 1.3, 1.999)
    ],
    "growing": [{"delta": delta, "values": growing(delta)} for delta in (0.001, 0.01, 0.1, 1)],
    "lopsided": lopsided(1.8),
    "split": solution(1.1, 2, 127, lambda x: 1.0 * (x < 1), lambda x: 1.0 * (x >= 1), pulse(0.6, 0.05), zero, [0.3]),
    "slow": solution(1.5, 2, 128, small, small, middle, middle, [1]),
    "drifting": solution(1.2, 2, 128, constant(1), zero, middle, zero, [1]),
}
(Path(__file__).parent.parent / "fractional" / "schemes.json").write_text(json.dumps(data))
