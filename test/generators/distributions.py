"""Writes test/probability/laws.json: densities and tails of known laws, from their closed forms in mpmath."""

import json
from pathlib import Path

from mpmath import atan, besseli, binomial, erfc, exp, gammainc, inf, log, loggamma
from mpmath import mp, mpf, ncdf, npdf, pi, sqrt

mp.dps = 400
laws = []


def law(name, problems, points, density, lower=None, upper=None):
    rows = []
    for x in map(mpf, points):
        below = lower(x) if lower else 1 - upper(x)
        above = upper(x) if upper else 1 - below
        rows.append([float(f"{float(v):.15g}") if k else float(v) for k, v in enumerate((x, density(x), below, above))])
    laws.append({"name": name, "problems": problems, "rows": rows})


def both(laplace):
    """A Laplace transform in S, and the same as a characteristic function."""
    return [{"laplace": laplace.replace("S", "s")}, {"characteristic": laplace.replace("S", "(-i*u)")}]


def cf(text):
    return [{"characteristic": text}]


def gamma_law(k, points):
    k = mpf(k)
    law(f"gamma {float(k)}", both(f"(1+S)^(-{float(k)})"), points, lambda x: exp((k - 1) * log(x) - x - loggamma(k)),
        upper=lambda x: gammainc(k, x, inf, regularized=True))


gamma_law(1, [1e-25, 1e-3, 1, 20, 60, 500])
gamma_law(2.5, [1e-10, 0.1, 3, 30, 70, 300])
gamma_law(0.1, [1e-40, 1e-5, 1, 55])
gamma_law(400, [200, 380, 400, 450, 700])
law("two scales", both("0.5/(1+S/1e6)+0.5/(1+S*1e6)"), [1e-20, 1e-6, 1, 1e6, 6e7],
    lambda x: (10**6 * exp(-x * 10**6) + exp(-x / 10**6) / 10**6) / 2, upper=lambda x: (exp(-x * 10**6) + exp(-x / 10**6)) / 2)
law("rare slow phase", both("(1-1e-9)/(1+S)+1e-9/(1+3*S)"), [1, 25, 40, 120],
    lambda x: (1 - mpf("1e-9")) * exp(-x) + exp(-x / 3) / 3e9, upper=lambda x: (1 - mpf("1e-9")) * exp(-x) + exp(-x / 3) / 1e9)
law("Levy", both("exp(-sqrt(S))") + cf("exp(-sqrt(abs(u)/2)*(1-i*u/abs(u)))"), [0.004, 0.1, 5, 1e6, 1e20, 1e50],
    lambda x: exp(-1 / (4 * x)) / (2 * sqrt(pi) * x**1.5), lower=lambda x: erfc(1 / (2 * sqrt(x))))
law("inverse Gaussian", both("exp(1-sqrt(1+2*S))"), [0.008, 0.5, 4, 120], lambda x: exp(-((x - 1) ** 2) / (2 * x)) / sqrt(2 * pi * x**3),
    lower=lambda x: ncdf((x - 1) / sqrt(x)) + exp(2) * ncdf(-(x + 1) / sqrt(x)))
law("Pareto 2", both("1-S+S^2*exp(S)*expint(S)"), [0.5, 30, 1e5, 1e13], lambda x: 2 / (1 + x) ** 3, upper=lambda x: (1 + x) ** -2)
law("inverse gamma", [{"laplace": "2*s^1.25*besselk(2.5,2*sqrt(s))/gamma(2.5)"}], [0.015, 1, 1e3, 1e10],
    lambda x: exp(-loggamma(2.5) - 1 / x) * x**-3.5, lower=lambda x: gammainc(2.5, 1 / x, inf, regularized=True))
law("Mittag-Leffler 1/2", both("1/(1+sqrt(S))"), [1e-8, 1, 100], lambda x: 1 / sqrt(pi * x) - exp(x) * erfc(sqrt(x)), upper=lambda x: exp(x) * erfc(sqrt(x)))
law("uniform", both("(1-exp(-S))/S") + cf("exp(i*u/2)*sin(u/2)/(u/2)"), [1e-6, 0.3, 0.5, 0.999], lambda x: 1, lower=lambda x: x)
law("triangle", cf("2*(1-cos(u))/u^2"), [-0.999, -0.3, 0, 0.9], lambda x: 1 - abs(x), lower=lambda x: (1 + x) ** 2 / 2 if x < 0 else 1 - (1 - x) ** 2 / 2)
law("arcsine", cf("besselj(0,u)"), [-0.9, 0, 0.5], lambda x: 1 / (pi * sqrt(1 - x * x)), lower=lambda x: 0.5 + atan(x / sqrt(1 - x * x)) / pi)
law("shifted exponential", both("exp(-1000*S)/(1+S)"), [1000.001, 1001, 1060], lambda x: exp(1000 - x), upper=lambda x: exp(1000 - x))
law("M/M/1 wait", both("0.1*S/(S-0.9+0.9/(1+S))"), [0.01, 5, 100, 600], lambda x: mpf("0.09") * exp(-x / 10), upper=lambda x: mpf("0.9") * exp(-x / 10))
law("normal", cf("exp(-u^2/2)"), [-30, -10.5, -1, 0, 0.3, 6, 10.5], npdf, lower=ncdf)
law("far normal", cf("exp(1e9*i*u-u^2/2)"), [1e9 - 11, 1e9, 1e9 + 2], lambda x: npdf(x - 1e9), lower=lambda x: ncdf(x - 1e9))
law("two normals", cf("exp(-u^2/2)*(0.7+0.3*exp(40*i*u))"), [-11, 1, 39, 51], lambda x: mpf("0.7") * npdf(x) + mpf("0.3") * npdf(x - 40),
    lower=lambda x: mpf("0.7") * ncdf(x) + mpf("0.3") * ncdf(x - 40))
law("Cauchy", cf("exp(-abs(u))") + cf("exp(-sqrt(u^2))"), [-1e25, -1e4, 0, 1, 1e9, 1e40], lambda x: 1 / (pi * (1 + x * x)), lower=lambda x: 0.5 + atan(x) / pi)
law("moved Cauchy", cf("exp(5*i*u-abs(2*u))"), [-1e25, 5, 100], lambda x: 2 / (pi * (4 + (x - 5) ** 2)), lower=lambda x: 0.5 + atan((x - 5) / 2) / pi)
law("Laplace", cf("1/(1+u^2)"), [-60, -1e-6, 0, 2, 200], lambda x: exp(-abs(x)) / 2, lower=lambda x: exp(x) / 2 if x < 0 else 1 - exp(-x) / 2)
law("logistic", cf("pi*u/sinh(pi*u)"), [-60, 0, 3, 60], lambda x: exp(x) / (1 + exp(x)) ** 2, lower=lambda x: 1 / (1 + exp(-x)))
law("Gumbel", cf("gamma(1-i*u)"), [-4.2, 0, 5, 60], lambda x: exp(-x - exp(-x)), lower=lambda x: exp(-exp(-x)))
law("Student 2", cf("sqrt(2)*abs(u)*besselk(1,sqrt(2)*abs(u))"), [-1e13, 0.5, 1e3], lambda x: (2 + x * x) ** -1.5, lower=lambda x: 0.5 + x / (2 * sqrt(2 + x * x)))
law("Student 3", cf("(1+abs(u))*exp(-abs(u))"), [-2e8, 0.5, 30, 1e4], lambda x: 2 / (pi * (1 + x * x) ** 2), lower=lambda x: 0.5 + (x / (1 + x * x) + atan(x)) / pi)


def counts(generating):
    return [{"generating": generating.replace("Z", "z")}, {"characteristic": generating.replace("Z", "exp(i*u)")}]


for mean, points in ((3, [0, 1, 10, 40, 150]), (10000, [8900, 10000, 11100])):
    law(f"Poisson {mean}", counts(f"exp({mean}*(Z-1))"), points, lambda n: exp(n * log(mean) - mean - loggamma(n + 1)),
        lower=lambda n: gammainc(n + 1, mean, inf, regularized=True))
for p, points in (("0.25", [0, 5, 200]), ("1e-7", [3, 1e7, 6e8])):
    law(f"geometric {p}", counts(f"{p}/({p}+(1-{p})*(1-Z))"), points, lambda n: mpf(p) * (1 - mpf(p)) ** n, upper=lambda n: (1 - mpf(p)) ** (n + 1))
law("binomial", counts("(0.75+0.25*Z)^100"), [0, 25, 80, 99, 100, 101], lambda n: binomial(100, n) * mpf(3) ** (100 - n) / mpf(4) ** 100,
    upper=lambda n: sum(binomial(100, k) * mpf(3) ** (100 - k) for k in range(int(n) + 1, 101)) / mpf(4) ** 100)
sibuya = lambda n: exp(loggamma(n + 0.5) - loggamma(n + 1)) / sqrt(pi)
law("Sibuya", counts("1-sqrt(1-Z)"), [1, 7, 1000, 1e6, 1e15], lambda n: sibuya(n - 1) - sibuya(n), upper=sibuya)
mp.dps = 60
skellam = lambda n: exp(-5) * mpf(1.5) ** (n / 2) * besseli(abs(n), 2 * sqrt(6))
law("Skellam", cf("exp(3*(exp(i*u)-1)+2*(exp(-i*u)-1))"), [-30, 0, 2, 35], skellam,
    lower=lambda n: sum(skellam(mpf(k)) for k in range(-90, int(n) + 1)), upper=lambda n: sum(skellam(mpf(k)) for k in range(int(n) + 1, 100)))

for entry in laws:
    entry["isLattice"] = entry["name"].split()[0] in ("Poisson", "geometric", "binomial", "Sibuya", "Skellam")
text = ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in laws)
(Path(__file__).parent.parent / "probability" / "laws.json").write_text(f"[\n{text}\n]\n")
