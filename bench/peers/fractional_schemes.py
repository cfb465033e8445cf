"""Lei and Sun's method on their example 2: implicit Euler, with CGNR and Strang's circulant on the left.

All that does not change from step to step is formed once, the transforms are real, and the two derivatives
share theirs. The circulant is applied at its own length or through a power of two, whichever is quicker.
"""

import numpy as np
from scipy.fft import irfft, rfft
from scipy.special import gamma
from timing import serve, time_of


def circulant_solves(eigenvalues, n, length):
    """Functions that apply S⁻¹ and S⁻ᵀ, by transforms of `length` points."""
    inverse = 1 / eigenvalues
    if length != n:
        column = irfft(inverse, n)
        inverse = rfft(np.r_[column, np.zeros(length - 2 * n + 1), column[1:]])
    return [lambda v, symbol=symbol: irfft(symbol * rfft(v, length), length)[:n] for symbol in (inverse, inverse.conj())]


def cgnr(apply, apply_transpose, r):
    u = np.zeros_like(r)
    target = 1e-14 * (r @ r)
    p = z = apply_transpose(r)
    slope = z @ z
    for iterations in range(1, 1000):
        w = apply(p)
        step = slope / (w @ w)
        u += step * p
        r -= step * w
        if r @ r < target:
            break
        z = apply_transpose(r)
        slope, before = z @ z, slope
        p = z + (slope / before) * p
    return u, iterations


def march(order, intervals, steps, circulant_length):
    n, length = intervals - 1, 2 * intervals
    x = 2 * np.arange(1, intervals) / intervals
    y = 2 - x
    sides = gamma(3 - order) * np.array([x, y]) ** order * (intervals / 2) ** order / steps
    weights = np.cumprod(np.r_[1, 1 - (order + 1) / np.arange(1, intervals)])
    symbol = rfft(np.r_[weights[1:], np.zeros(length - intervals), weights[0]])
    symbols = np.array([symbol, symbol.conj()])
    conjugates = symbols.conj()
    strang = rfft(np.r_[weights[1 : intervals // 2 + 1], np.zeros(n - intervals // 2 - 1), weights[0]])
    left, right = sides.mean(axis=1)
    solve, solve_transpose = circulant_solves(1 - left * strang - right * strang.conj(), n, circulant_length)

    def apply(v):
        parts = sides * irfft(symbols * rfft(v, length))[:, :n]
        return solve(v - parts[0] - parts[1])

    def apply_transpose(v):
        v = solve_transpose(v)
        parts = conjugates * rfft(sides * v, length)
        return v - irfft(parts[0] + parts[1])[:n]

    powers = (3 * (x**4 + y**4) / (4 - order) - 3 * (x**3 + y**3)) / (3 - order)
    source = -32 * (x * x + y * y * (8 + x * x) / 8 + powers) / steps
    u = initial = 4 * (x * y) ** 2
    total = 0
    for m in range(1, steps + 1):
        u, iterations = cgnr(apply, apply_transpose, solve(u + np.exp(-m / steps) * source))
        total += iterations
    return {"error": float(np.abs(u - initial / np.e).max()), "iterations": total / steps}


def measure(row):
    order, intervals, steps = row["order"], row["intervals"], row["steps"]
    runs = [time_of(lambda: march(order, intervals, steps, length)) for length in (intervals - 1, 2 * intervals)]
    seconds, result = min(runs, key=lambda run: run[0])
    return {"seconds": seconds, **result}


serve(measure)
