"""Times SciPy on a stable law, and mpmath on the tail of the M/G/1 wait."""

import mpmath
import numpy
from scipy.stats import levy_stable
from timing import serve, time_of


def wait_tail(x, digits):
    def transform(s):
        return (1 - s / 4 / (s - 0.75 + 0.75 / mpmath.sqrt(1 + 2 * s))) / s

    with mpmath.workdps(digits):
        return float(mpmath.invertlaplace(transform, x, method="talbot"))


def measure_one(job):
    if job["law"] == "stable":
        function = getattr(levy_stable, job["name"])
        seconds, values = time_of(lambda: function(numpy.array(job["x"]), 1.5, 0), runs=1)
        return {"seconds": seconds, "values": values.tolist()}
    (x,) = job["x"]
    exact = wait_tail(x, 120)
    digits = next(d for d in range(15, 121, 15) if abs(wait_tail(x, d) / exact - 1) < 1e-6)
    seconds, _ = time_of(lambda: wait_tail(x, digits))
    return {"seconds": seconds, "values": [exact]}


serve(lambda jobs: [measure_one(job) for job in jobs])
