"""The five-point heat equation on the unit square by SciPy's expm_multiply, and exactly by sine transforms."""

import numpy as np
from scipy.fft import dstn, idstn
from scipy.sparse import csr_array
from scipy.sparse.linalg import expm_multiply
from timing import serve, time_of


def measure(problem):
    side, t = problem["side"], problem["t"]
    initial, rows, columns, values = (np.array(problem[key]) for key in ("initial", "rows", "columns", "values"))
    seconds, result = time_of(lambda: expm_multiply(csr_array((t * values, (rows, columns))), initial))
    rates = (2 * (side + 1) * np.sin(np.arange(1, side + 1) * np.pi / (2 * (side + 1)))) ** 2
    decay = np.exp(-t * np.add.outer(rates, rates))
    exact = idstn(decay * dstn(initial.reshape(side, side), type=1), type=1).ravel()
    return {"seconds": seconds, "values": result.tolist(), "exact": exact.tolist()}


serve(measure)
