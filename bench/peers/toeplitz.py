"""SciPy's Levinson solver on each Toeplitz system, with its error against the known solution."""

import numpy as np
from scipy.linalg import solve_toeplitz
from timing import serve, time_of


def measure(system):
    column, row, b, x = (np.array(system[key]) for key in ("column", "row", "b", "x"))
    try:
        seconds, found = time_of(lambda: solve_toeplitz((column, row), b))
    except np.linalg.LinAlgError:
        return None
    return {"seconds": seconds, "error": float(np.abs(found - x).max() / np.abs(x).max())}


serve(lambda systems: [measure(system) for system in systems])
