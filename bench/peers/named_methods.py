"""mpmath's methods on exp(-sqrt(s))/s, each at the lowest precision that is as accurate as asked."""

import mpmath
from timing import serve, time_of


def transform(s):
    return mpmath.exp(-mpmath.sqrt(s)) / s


def measure(job):
    def error_of(method):
        values = [mpmath.invertlaplace(transform, t, method=method) for t in job["times"]]
        return max(abs(float(value) - exact) for value, exact in zip(values, job["exact"]))

    def at_equal_accuracy(method, wanted):
        for digits in range(5, 17):
            mpmath.mp.dps = digits
            error = error_of(method)
            if error <= wanted:
                break
        seconds, _ = time_of(lambda: mpmath.invertlaplace(transform, job["timed"], method=method))
        return {"digits": digits, "error": error, "seconds": seconds}

    return {method: at_equal_accuracy(method, wanted) for method, wanted in job["errors"].items()}


serve(measure)
