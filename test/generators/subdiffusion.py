"""Exact solutions in time of D^α u + B·u = r(t), for test/fractional/time/references.test.ts.

python3 test/generators/subdiffusion.py > test/data/subdiffusion.json

B is assembled densely and diagonalised. Each mode is then inverted by mpmath from the closed-form transform of
its load, or, for loads that do not separate, convolved by QUADPACK with the closed-form kernel of order 1/2.
"""

import itertools
import json
import sys

import mpmath as mp
import numpy as np
from scipy.integrate import quad_vec
from scipy.special import erfcx

mp.mp.dps = 25
NAMES = {name: getattr(np, name) for name in ["sin", "cos", "exp", "sqrt", "abs", "pi"]}
GRIDS = {
    "line": {"domain": [[0, 2]], "intervals": [13], "diffusivity": "0.2+x^2"},
    "plane": {"domain": [[0, 1], [-1, 2]], "intervals": [5, 4], "diffusivity": "exp(x*y)"},
    "even plane": {"domain": [[0, 3], [0, 1]], "intervals": [4, 5], "diffusivity": "0.1"},
}


def value(formula, point, t=0.0):
    return eval(formula.replace("^", "**"), NAMES, {**dict(zip("xy", point)), "t": t})


class Grid:
    def __init__(self, domain, intervals, diffusivity):
        low = np.array([a for a, _ in domain], float)
        steps = np.array([(b - a) / n for (a, b), n in zip(domain, intervals)])
        nodes = [index[::-1] for index in itertools.product(*(range(1, n) for n in intervals[::-1]))]
        self.points = [low + steps * node for node in nodes]
        self.links = []
        matrix = np.zeros((len(nodes), len(nodes)))
        for (row, node), axis, sign in itertools.product(enumerate(nodes), range(len(domain)), [-1, 1]):
            other = tuple(k + sign * (a == axis) for a, k in enumerate(node))
            coupling = value(diffusivity, low + steps * np.add(node, other) / 2) / steps[axis] ** 2
            matrix[row, row] += coupling
            if other in nodes:
                matrix[row, nodes.index(other)] -= coupling
            else:
                self.links.append((row, coupling, low + steps * other))
        self.eigenvalues, self.modes = np.linalg.eigh(matrix)

    def load(self, kind, formula, t=0.0):
        """The modes of what a formula gives as the source, the boundary values or the initial state."""
        vector = np.zeros(len(self.points))
        links = self.links if kind == "boundary" else [(row, 1, point) for row, point in enumerate(self.points)]
        for row, coupling, point in links:
            vector[row] += coupling * value(formula, point, t)
        return self.modes.T @ vector


def power(beta, delay=0.0):
    def response(order, rate, t):
        transform = lambda z: mp.gamma(beta + 1) * z ** (-mp.mpf(beta) - 1) / (z**order + rate)
        return mp.invertlaplace(transform, t - delay) if t > delay else 0

    return response


def exponential(c, part):
    """The response to a part of exp(c·t). The pole at c is taken out, so the contour need not go round it."""

    def response(order, rate, t):
        residue = 1 / (mp.mpc(c) ** order + rate)

        def rest(z):
            at = lambda pole, weight: (1 / (z**order + rate) - weight) / (z - pole)
            one, other = at(mp.mpc(c), residue), at(mp.conj(c), mp.conj(residue))
            return (one + other) / 2 if part is mp.re else (one - other) / 2j

        return mp.invertlaplace(rest, t) + part(residue * mp.exp(mp.mpc(c) * t))

    return response


def relaxation(order, rate, t):
    return mp.invertlaplace(lambda z: z ** (order - 1) / (z**order + rate), t)


RESPONSES = {
    "1": power(0),
    "t^0.3": power(0.3),
    "t^1.5": power(1.5),
    "t^9": power(9),
    "t^(-0.5)": power(-0.5),
    "t^(-0.99)": power(-0.99),
    "sin(20*t)": exponential(20j, mp.im),
    "exp(t)": exponential(1, mp.re),
    "switch": power(0, 0.3),
    "ramp": power(1, 0.3),
}


def separable(name, order, kind, time, times):
    grid = Grid(**GRIDS[name])
    space = "1+sin(3*x)" if name == "line" else "1+sin(3*x)*y"
    response = relaxation if kind == "initial" else RESPONSES[time]
    gains = lambda t: np.array([float(response(mp.mpf(order), mp.mpf(rate), t)) for rate in grid.eigenvalues])
    states = [grid.modes @ (gains(t) * grid.load(kind, space)) for t in times]
    return {"grid": name, "order": order, "kind": kind, "space": space, "time": time, "times": times, "states": states}


def moving(name, kind, formula, times):
    """With τ = s², the kernel 1/√(πτ) − λ·erfcx(λ√τ) loses its singularity."""
    grid = Grid(**GRIDS[name])
    rates = grid.eigenvalues

    def state(t):
        kernel = lambda s: 2 / np.sqrt(np.pi) - 2 * s * rates * erfcx(rates * s)
        integrand = lambda s: kernel(s) * grid.load(kind, formula, t - s * s)
        return grid.modes @ quad_vec(integrand, 0, np.sqrt(t), epsabs=1e-15, epsrel=1e-14, limit=400)[0]

    return {"grid": name, "order": 0.5, "kind": kind, "space": formula, "times": times, "states": map(state, times)}


def cases():
    names, orders = itertools.cycle(GRIDS), itertools.cycle([0.01, 0.3, 0.75, 0.99, 1])
    for _ in range(5):
        yield separable(next(names), next(orders), "initial", "1", [1e-12, 1e-3, 0.5, 1e9])
    for time, kind, _ in itertools.product(RESPONSES, ["source", "boundary"], range(2)):
        yield separable(next(names), next(orders), kind, time, [1e-5, 0.3, 0.301, 2])
    yield moving("line", "source", "exp(-40*(x-2*t)^2)", [0.2, 1.5])
    yield moving("plane", "source", "sin(9*x*t+y*t^2)", [0.2, 1.5])
    yield moving("even plane", "boundary", "exp(-9*(x-3*t)^2)*cos(y*t)", [0.2, 1.5])


def rounded(case):
    return {**case, "states": [[float(f"{u:.13g}") for u in state] for state in case["states"]]}


json.dump({"grids": GRIDS, "cases": [rounded(case) for case in cases()]}, sys.stdout, separators=(",", ":"))
