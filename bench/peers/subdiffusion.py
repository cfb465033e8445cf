"""D^½ u = div(exp(xy)·grad u) on the unit square: Talbot's contour with SuperLU, and the exact solution."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.special import erfcx
from timing import serve, time_of

# The nodes in the upper half-plane, which give about 1e-9.
NODES = 8


def assemble(intervals):
    inner, middle = np.arange(1, intervals) / intervals, (np.arange(intervals) + 0.5) / intervals
    step = intervals * sparse.diags([1.0, -1.0], [0, -1], (intervals, intervals - 1))
    same = sparse.identity(intervals - 1)
    parts = [(sparse.kron(same, step), np.outer(inner, middle)), (sparse.kron(step, same), np.outer(middle, inner))]
    matrix = sum(d.T @ sparse.diags(np.exp(xy).ravel()) @ d for d, xy in parts)
    return matrix.tocsc(), np.outer(inner * (1 - inner), inner * (1 - inner) * np.exp(3 * inner)).ravel()


def talbot(intervals, t):
    matrix, initial = assemble(intervals)
    same = sparse.identity(len(initial), format="csc")
    total = 0
    for angle in (np.arange(NODES) + 0.5) * np.pi / NODES:
        z = 2 * NODES / t * (0.5017 * angle / np.tan(0.6407 * angle) - 0.6122 + 0.2645j * angle)
        slope = 0.5017 / np.tan(0.6407 * angle) - 0.5017 * 0.6407 * angle / np.sin(0.6407 * angle) ** 2 + 0.2645j
        factors = splu(matrix + np.sqrt(z) * same, permc_spec="MMD_AT_PLUS_A")
        total += (2 / t * np.exp(z * t) * slope * factors.solve(initial / np.sqrt(z))).imag
    return total


def measure(job):
    intervals, t = job["intervals"], job["t"]
    seconds, values = time_of(lambda: talbot(intervals, t))
    matrix, initial = assemble(intervals)
    rates, modes = np.linalg.eigh(matrix.toarray())
    exact = modes @ (erfcx(rates * np.sqrt(t)) * (modes.T @ initial))
    nodal = lambda u: np.pad(u.reshape(intervals - 1, -1), 1).ravel().tolist()
    return {"seconds": seconds, "values": nodal(values), "exact": nodal(exact)}


serve(measure)
