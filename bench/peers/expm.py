import numpy as np
from scipy.linalg import expm
from timing import serve, time_of


def measure(rows):
    matrix = np.array(rows)
    seconds, result = time_of(lambda: expm(matrix))
    return {"seconds": seconds, "values": result.ravel().tolist()}


serve(lambda matrices: [measure(rows) for rows in matrices])
