"""Writes test/fractional/automatic.json: semi-discrete solutions by dense matrices and SciPy.

    python3 test/generators/fractional_diffusion.py > test/fractional/automatic.json

The problems are on (0, 1), with weighted-shifted weights. SciPy is told where the data jump.
"""

import json

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import expm, toeplitz


def on(variable, low, high):
    return f"(sign({variable}-{low})-sign({variable}-{high}))/2"


PULSE, ARCH, BOX = "exp(-200*(x-0.6)^2)", "x*(1-x)", on("x", 0.3, 0.55)
NODES = [k / 16 - 0.01 for k in range(1, 16)]

# name, order, intervals, left, right, source, initial, times, where the data jump or turn sharply
STEADY = [
    ("unequal coefficients", 1.5, 33, "1+x", "0.5", "0", ARCH, [0.1, 1], []),
    ("a box carried one way", 1.2, 64, "1", "0", "0", BOX, [0.01, 0.3], []),
    ("one side near order 1", 1.02, 64, "1", "0", "0", PULSE, [0.3], []),
    ("opposed halves near order 1", 1.1, 64, on("x", 0, 0.49), on("x", 0.49, 1), "0", PULSE, [0.3], []),
    ("small diffusion with a source", 1.5, 64, "1e-3", "1e-3", f"exp(-t)*{PULSE}", PULSE, [1], []),
    ("hardly any diffusion", 1.5, 32, "1e-9", "0", f"cos(9*t)*{PULSE}", PULSE, [1], []),
    ("a hole in the diffusion", 1.7, 32, f"1-{BOX}", "0", "x*t", "1", [2], []),
    ("order 2 from rest", 2, 32, "x", "0", "1", "0", [1e-3, 1, 100], []),
    ("a source that is switched", 1.6, 32, "0.1", "0.3", f"{on('t', 0.3, 0.7)}*{BOX}", "0", [0.5, 1], [0.3, 0.7]),
    ("a brief source", 1.6, 32, "0.1", "0.03", f"100*{on('t', 0.612, 0.615)}", ARCH, [1], [0.612, 0.615]),
    ("a brief source before an early time", 1.6, 16, "0.1", "0.03", f"1e5*{on('t', 4.3e-5, 4.5e-5)}", ARCH, [1e-4, 1], [4.3e-5, 4.5e-5]),
    ("a source like √t", 1.6, 32, "0.1", "0.03", "sqrt(t)*x", "0", [1], [1e-8, 1e-4]),
]
MOVING = [
    ("a travelling source", 1.6, 32, "0.1", "0.03", "exp(-300*(x-t)^2)", "0", [0.5, 1], []),
    ("growing coefficients", 1.5, 32, "0.1*(1+x^2+t^2)", "0.1*(1+(1-x)^2+t^2)", "0", PULSE, [1], []),
    ("one unknown", 1.6, 2, "1+t", "1", "t", "1", [1], []),
    ("a box under changing coefficients", 1.7, 64, "0.1*(1+t*x)", "0.2", "0", BOX, [1e-3, 1], []),
    ("coefficients that start at zero", 1.8, 32, "t*x", "t^2", "1", "0", [1], []),
    ("a period that divides the interval", 1.7, 16, "0.1*(1+sin(16*pi*t)^2)", "0.1", "0", ARCH, [1], []),
    ("a late switch", 1.7, 32, f"0.1+5*{on('t', 0.993, 9)}", "0.1", "0", ARCH, [1], [0.993]),
    ("a brief pulse", 1.7, 32, f"0.1+50*{on('t', 0.412, 0.414)}", "0.1", "0", ARCH, [1], [0.412, 0.414]),
    ("a smooth pulse", 1.7, 32, "0.1+50*exp(-1e6*(t-0.37)^2)", "0.1", "0", ARCH, [1], [0.36, 0.37, 0.38]),
    ("a pulse on part of the domain", 1.7, 64, f"0.1+5*{on('t', 0.52, 0.54)}*{on('x', 0.7, 0.76)}", "0.1", "0", ARCH, [1], [0.52, 0.54]),
    ("diffusion that stops at an output", 1.7, 32, "(1-sign(t-0.05))/2", "0", "sin(5*t)", BOX, [0.05, 1], [0.05]),
    ("a changing flow near order 1", 1.05, 64, "1+sin(6*t)", "0", "0", PULSE, [0.3], []),
    ("a stiff forced problem", 1.9, 32, "100*(1+x*t)", "100*(2+cos(3*t))", "1000*cos(20*t)*x", "0", [0.3, 1], []),
    ("a travelling front", 1.7, 16, "0.6+sign(t+0.01-x)/2", "0.1", "0", ARCH, [1], NODES),
    ("kinks", 1.7, 32, "0.3*abs(sin(7*t))", "0.1*x", "abs(t-0.3)", ARCH, [1], [0.3, np.pi / 7, 2 * np.pi / 7]),
    ("a coefficient like √t", 1.7, 32, "sqrt(t)", "0.1*x", "0", ARCH, [0.5], [1e-8, 1e-4]),
]


def differences(order, intervals):
    grunwald = np.cumprod([1.0] + [1 - (order + 1) / k for k in range(1, intervals + 1)])
    weights = order / 2 * grunwald + (1 - order / 2) * np.r_[0, grunwald[:-1]]
    row = np.r_[weights[1], weights[0], np.zeros(intervals)][: intervals - 1]
    return toeplitz(weights[1:intervals], row) * intervals**order


def solve(name, order, intervals, left, right, source, initial, times, marks):
    x = np.arange(1, intervals) / intervals
    matrix = differences(order, intervals)

    def function(text):
        code = compile(text.replace("^", "**"), name, "eval")
        return lambda t: eval(code, vars(np), {"x": x, "t": t}) + 0 * x

    plus, minus, force = map(function, (left, right, source))
    state, start, snapshots = function(initial)(0.0), 0.0, []
    for end in sorted({*times, *marks}):
        inside = lambda t: min(max(t, start * (1 + 1e-14)), end * (1 - 1e-14))
        jacobian = lambda t, _: plus(inside(t))[:, None] * matrix + minus(inside(t))[:, None] * matrix.T
        if source == "0" and "t" not in left + right:
            state = expm((end - start) * jacobian(end, state)) @ state
        else:
            slope = lambda t, u: jacobian(t, u) @ u + force(inside(t))
            state = solve_ivp(slope, (start, end), state, "Radau", jac=jacobian, rtol=1e-11, atol=1e-14).y[:, -1]
        if end in times:
            snapshots.append([0, *(float(f"{value:.12g}") for value in state), 0])
        start = end
    formulas = {"left": left, "right": right, "source": source, "initial": initial}
    return {"name": name, "order": order, "intervals": intervals, "formulas": formulas, "times": times, "snapshots": snapshots}


print(json.dumps({"steady": [solve(*case) for case in STEADY], "moving": [solve(*case) for case in MOVING]}))
