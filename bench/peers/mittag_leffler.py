import mpmath as mp
from timing import serve, time_of


def curve(alpha, points):
    return [float(mp.invertlaplace(lambda s: s ** (alpha - 1) / (s**alpha - z), 1, method="talbot")) for z in points]


def measure(alpha, points):
    seconds, values = time_of(lambda: curve(mp.mpf(alpha), points), runs=1)
    with mp.workdps(40):
        exact = curve(mp.mpf(alpha), points)
    return {"seconds": seconds / len(points), "values": values, "exact": exact}


serve(lambda job: [measure(alpha, job["points"]) for alpha in job["orders"]])
