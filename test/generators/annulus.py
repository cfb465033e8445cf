"""Prints the Bessel series in test/pde/cylinder/shapes.test.ts: the radial factor for the data cos(kθ)."""

import numpy as np
from scipy import integrate, optimize, special


def series(inner, outer, k, r, x):
    def mode(mu, s):
        return special.jv(k, mu * s) * special.yv(k, mu * inner) - special.yv(k, mu * s) * special.jv(k, mu * inner)

    def integral(f):
        return integrate.fixed_quad(f, inner, outer, n=2000)[0]

    scan = np.arange(0.5, 80, 0.05)
    signs = np.sign(mode(scan, outer))
    total = 0
    for j in np.flatnonzero(signs[1:] != signs[:-1]):
        mu = optimize.brentq(mode, scan[j], scan[j + 1], args=(outer,), xtol=1e-15)
        weight = integral(lambda s: s * mode(mu, s)) / integral(lambda s: s * mode(mu, s) ** 2)
        total += weight * mode(mu, r) * np.sinh(mu * x) / np.sinh(mu)
    return float(total)


for inner, outer in [(0.5, 2), (0.002, 1)]:
    print(inner, outer, [series(inner, outer, k, 0.7, 0.5) for k in (0, 5)])
