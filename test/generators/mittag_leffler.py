"""Writes test/fractional/mittag-leffler.json: E(z) and z·E′(z) by mpmath, at seeded points.

With a seed and a count as arguments it prints another set instead.
"""

import json
import math
import pathlib
import random
import sys

import mpmath as mp


def by_series(alpha, beta, z):
    """The definition, with enough digits to survive its cancellation."""
    value = slope = k = 0
    peak = abs(z) ** (1 / alpha) + 2
    while True:
        term = z**k * mp.rgamma(alpha * k + beta)
        value, slope, k = value + term, slope + k * term, k + 1
        past_peak = alpha * k + beta > peak or (abs(z) < 0.9 and k > 600)
        if past_peak and term != 0 and abs(term) < 1e-30 * abs(value):
            return value, slope


def by_expansion(alpha, beta, z):
    """The residues and the asymptotic series, whose error is about exp(−|z|^(1/α))."""
    value = slope = 0
    radius = abs(z) ** (1 / alpha)
    for j in range(-12, 13):
        angle = (mp.arg(z) + 2 * mp.pi * j) / alpha
        if -mp.pi < angle <= mp.pi:
            s = radius * mp.expj(angle)
            term = mp.exp(s) * radius ** (1 - beta) * mp.expj((1 - beta) * angle) / alpha
            value, slope = value + term, slope + term * (s + 1 - beta) / alpha
    for k in range(1, int(min(3000, (100 + max(beta, 0)) / alpha))):
        term = -(z**-k) * mp.rgamma(beta - alpha * k)
        value, slope = value + term, slope - k * term
    return value, slope


def reference(alpha, beta, z):
    log_radius = math.log(abs(z)) / alpha
    near = log_radius < math.log(150 + 3 * abs(beta))
    mp.mp.dps = 60 + (int(math.exp(log_radius)) if near else 0)
    return (by_series if near else by_expansion)(mp.mpf(alpha), mp.mpf(beta), mp.mpc(z))


def draw(rng):
    def close_to(x):
        return x + rng.choice([-1, 1]) * 10 ** rng.uniform(-15, -1)

    usual = [rng.uniform(0.05, 1), rng.uniform(0.05, 1), rng.uniform(1, 2), 0.5, 1, 2]
    alpha = rng.choice([*usual, close_to(1), close_to(1), close_to(2), rng.uniform(2, 20), 10 ** rng.uniform(-3, -1)])
    whole = rng.randint(-3, 4)
    far = [rng.uniform(-5, 30), rng.uniform(-100, 100)]
    beta = rng.choice([1, 1, 1, alpha, alpha + 1, alpha + whole, whole, close_to(whole), rng.uniform(0, 3), *far])
    size = rng.choice([10 ** (alpha * rng.uniform(-1, 2.5)), 10 ** rng.uniform(-3, 4), 10 ** rng.uniform(-30, 200)])
    if alpha < 0.05 and 0.9 < size < 1.2:
        size *= 1.4
    angle = rng.choice([rng.uniform(-math.pi, math.pi), close_to(math.pi * alpha / 2), close_to(math.pi * alpha)])
    z = rng.choice([-size, -size, size, size * complex(math.cos(angle), math.sin(angle))])
    return alpha, beta, complex(z)


def table(seed, count):
    rng, rows = random.Random(seed), []
    while len(rows) < count:
        alpha, beta, z = draw(rng)
        value, slope = reference(alpha, beta, z)
        if 1e-280 < abs(value) < 1e280 and abs(slope) < 1e6 * abs(value):
            condition = float(mp.nstr(abs(slope / value), 2))
            rows.append([alpha, beta, z.real, z.imag, float(mp.re(value)), float(mp.im(value)) if z.imag else 0, condition])
    return json.dumps(rows)


if len(sys.argv) == 3:
    print(table(int(sys.argv[1]), int(sys.argv[2])))
else:
    (pathlib.Path(__file__).parent.parent / "fractional" / "mittag-leffler.json").write_text(table(1, 400) + "\n")
