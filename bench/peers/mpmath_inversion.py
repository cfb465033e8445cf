"""mpmath's four inversion methods on exp(-sqrt(s))/s, at its default precision."""

import mpmath
from timing import serve, time_of


def transform(s):
    return mpmath.exp(-mpmath.sqrt(s)) / s


def measure(job):
    def curve(method, times):
        return [mpmath.invertlaplace(transform, t, method=method) for t in times]

    methods = ["cohen", "talbot", "stehfest", "dehoog"]
    points = {method: time_of(lambda: curve(method, [job["point"]])) for method in methods}
    fastest = min(methods, key=lambda method: points[method][0])
    answers = {"point": points[fastest], "curve": time_of(lambda: curve(fastest, job["curve"]))}
    return {
        "method": fastest,
        **{name: {"seconds": seconds, "values": [float(x) for x in values]} for name, (seconds, values) in answers.items()},
        "exact": {
            "point": [float(mpmath.erfc(0.5 / mpmath.sqrt(job["point"])))],
            "curve": [float(mpmath.erfc(0.5 / mpmath.sqrt(t))) for t in job["curve"]],
        },
    }


serve(measure)
