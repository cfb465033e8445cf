"""SciPy's expm_multiply on a matrix given as triplets."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import expm_multiply
from timing import serve, time_of


def measure(case):
    rows, columns, values, initial = (np.array(case[key]) for key in ("rows", "columns", "values", "initial"))
    seconds, result = time_of(lambda: expm_multiply(case["t"] * csr_matrix((values, (rows, columns))), initial))
    return {"seconds": seconds, "values": result.tolist()}


serve(measure)
