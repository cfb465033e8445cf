"""SciPy's direct solvers on the systems of suites/linalg.js."""

import numpy as np
from scipy.linalg import solve, solve_banded
from scipy.sparse import csc_matrix, diags, identity, kron
from scipy.sparse.linalg import splu
from timing import serve, time_of


def wave(length, phase):
    return np.sin(0.7 * np.arange(length) ** 1.5 + phase)


def band(size, width, diagonal):
    rows = np.zeros((2 * width + 1, size))
    rows[width] = diagonal + wave(size, 0)
    for d in range(1, width + 1):
        rows[width - d, d:] = wave(size - d, d)
        rows[width + d, :-d] = wave(size - d, -d)
    b = wave(size, 0.5)
    return lambda: solve_banded((width, width), rows, b)


def dense(size):
    a = wave(size * size, 0).reshape(size, size)
    b = wave(size, 0.5)
    return lambda: solve(a, b)


def grid(sides):
    a = csc_matrix((1, 1))
    for side in sides:
        line = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
        a = kron(identity(side), a) + kron(line, identity(a.shape[0]))
    a = a.tocoo()
    a.eliminate_zeros()
    b = wave(a.shape[0], 0.5)
    return lambda: splu(csc_matrix((a.data, (a.row, a.col)))).solve(b)


def measure(cases):
    answers = []
    for case in cases:
        job = {"band": band, "dense": dense, "grid": grid}[case["kind"]](*case["shape"])
        seconds, x = time_of(job, runs=case.get("runs", 3))
        answers.append({"seconds": seconds, "norm": float(np.linalg.norm(x))})
    return answers


serve(measure)
