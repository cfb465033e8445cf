"""Laplace's equation with u = 1 on the right end, on the slice at x."""

import numpy as np
from scipy import interpolate, linalg, sparse, special
from scipy.sparse.linalg import splu
from timing import serve, time_of


def response(x, z):
    q = np.sqrt(-z)
    return np.exp((x - 1) * q) * np.expm1(-2 * x * q) / np.expm1(-2 * q)


def by_collocation(x, axes, intervals):
    t = np.cos(np.pi * np.arange(intervals + 1) / intervals)
    c = np.r_[2, np.ones(intervals - 1), 2] * (-1.0) ** np.arange(intervals + 1)
    d = np.outer(c, 1 / c) / (t[:, None] - t + np.eye(intervals + 1))
    d -= np.diag(d.sum(1))
    values, vectors = linalg.eig(4 * (d @ d)[1:-1, 1:-1])
    values, vectors = values.real, vectors.real
    parts = linalg.solve(vectors, np.ones(intervals - 1))
    if axes == 1:
        return vectors @ (response(x, values) * parts)
    return vectors @ (response(x, values[:, None] + values) * np.outer(parts, parts)) @ vectors.T


def by_contour(x, side, nodes):
    line = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(side, side)) * (side + 1) ** 2
    a = sparse.kronsum(line, line, format="csc")
    gap = 3 * np.pi**2
    step = 2 / nodes * special.lambertw(np.sqrt(2) * np.pi**2 * nodes / ((1 - x) * np.sqrt(gap))).real
    u = 0
    for theta in (np.arange(nodes) + 0.5) * step:
        z = np.pi**2 - gap / 2 + 0.5j * gap * np.sinh(theta)
        factors = splu(z * sparse.identity(side**2, format="csc") - a, permc_spec="MMD_AT_PLUS_A")
        u = u + (step / (2 * np.pi) * gap * np.cosh(theta) * response(x, z) * factors.solve(np.ones(side**2, complex))).real
    return u


def error_of(u, case):
    """The largest error on our grid, to which a collocation solution is interpolated."""
    if "y" in case:
        u = np.pad(u, 1)
        points = (1 + np.cos(np.linspace(0, np.pi, len(u)))) / 2
        for axis in range(u.ndim):
            u = interpolate.barycentric_interpolate(points, u, np.array(case["y"]), axis=axis)
    return np.abs(u.ravel() - case["exact"]).max()


def measure(case):
    """Times the smallest grid, or the fewest nodes, with an error within the tolerance."""
    if "side" in case:
        solve, sizes = lambda n: by_contour(case["x"], case["side"], n), range(10, 30)
    else:
        solve, sizes = lambda n: by_collocation(case["x"], case["axes"], n), range(8, 800, 4)
    size = next(n for n in sizes if error_of(solve(n), case) <= case["allowed"])
    seconds, value = time_of(lambda: solve(size))
    return {"seconds": seconds, "error": error_of(value, case)}


serve(lambda cases: [measure(case) for case in cases])
