"""Times mpmath on each formula at one point, and gives the value at 30 digits."""

import mpmath
from timing import serve, time_of


def measure(job):
    s = mpmath.mpc(*job["point"])
    results = []
    for text in job["formulas"]:
        function = eval(f"lambda s: {text.replace('^', '**')}", dict(vars(mpmath)))
        seconds, _ = time_of(lambda: function(s), seconds=0.2)
        with mpmath.workdps(30):
            value = complex(function(s))
        results.append({"seconds": seconds, "re": value.real, "im": value.imag})
    return results


serve(measure)
