"""Writes test/formula/functions.json and test/formula/transforms.json, from mpmath at 100 digits.

    python3 test/generators/formulas.py [points for each entry] [folder]

A row is [Re s, Im s, re, im, exponent, condition]: the value is (re + i·im)·2^exponent, and rounding
s to a double can move it by `condition` times the rounding error.
"""

import json
import math
import random
import re
import sys
from pathlib import Path

import mpmath as mp

POINTS = int(sys.argv[1]) if len(sys.argv) > 1 else 18
FOLDER = Path(sys.argv[2]) if len(sys.argv) > 2 else Path(__file__).parent.parent / "formula"

NAMES = dict(vars(mp), abs=abs, i=mp.j, expint=mp.e1, log2=lambda z: mp.log(z, 2))
NAMES["erfcx"] = lambda z: mp.exp(z * z) * mp.erfc(z)

FUNCTIONS = [
    f"{name}(s)"
    for name in """abs sqrt exp expm1 log log1p log2 log10 sin cos tan cot sec csc sinh cosh tanh coth sech
    csch asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch erf erfc erfcx gamma loggamma
    digamma expint""".split()
]
FUNCTIONS += [f"bessel{kind}({order},s)" for kind in "ijky" for order in (0, 1, 0.3, -2.5, -3, 17.75)]
FUNCTIONS += [f"pow(s,{power})" for power in (13, -2, 0.8, -2.5, -0.1)]

TRANSFORMS = """
    (20000*s^2+1600*s+30)/(s*(20000*s^3+5600*s^2+266*s+3))  1/(1+s/40)^40  (1+s/1000000)^(-1000000)  1/s^13
    1/sqrt(s^2+1)  log(s)/(s^2+1)  log(1+1/s)  atan(1/s)  exp(-sqrt(s))/s  exp(-5*s)/s  exp(4/s)/s
    (1-exp(-s))^2/s^2  1/(s*(1+exp(-s)))  coth(pi*s/2)/(s^2+1)  1/(s*cosh(s))  s^0.8/(s^1.8+1)
    cosh(0.99*sqrt(s))/(s*cosh(sqrt(s)))  tanh(sqrt(s))/(s*sqrt(s))  2^(-s)  (s+1)^(1/(s+2))  s^(0.5+2*i)
    besselk(0,sqrt(s))/(s*sqrt(s)*besselk(1,sqrt(s)))  besseli(0,sqrt(s)/2)/(s*besseli(0,sqrt(s)))
    besseli(120,sqrt(s))*besselk(120,sqrt(s))  exp(s^2/4)*erfc(s/2)  exp(0.09*s)*erfc(0.3*sqrt(s))/s
    sqrt(pi)/2*exp(s^2/12)/s*erfc(s/sqrt(12))  exp(3/s)*(1-erf(sqrt(3/s)))  exp(s+2)*erfc(sqrt(s+2))
    exp(0.045*s^2-s)*erfc((0.09*s-1)/(0.3*sqrt(2)))  exp(s)*expint(s)  gamma(200)/(s+70)^200
    log(2+cosh(sqrt(s)))  sqrt(1+exp(2*sqrt(s)))/sinh(sqrt(s))  sin(exp(-sqrt(s)))*exp(sqrt(s))
""".split()


def point(k, largest_angle):
    """Every third point has any size from 1e-12 to 1e18; every fourth lies close to an axis."""
    size = 10 ** (random.uniform(-12, 18) if k % 3 == 0 else random.uniform(-0.7, 1.9))
    angle = random.uniform(-largest_angle, largest_angle)
    if k % 4 == 1:
        axis = round(angle / (math.pi / 2)) * math.pi / 2
        angle = axis - math.copysign(10 ** random.uniform(-12, -2), angle)
    return [float(f"{size * part(angle):.4g}") for part in (math.cos, math.sin)]


def row(function, x, y):
    s = mp.mpc(x, y)
    value = mp.mpc(function(s))
    step = mp.mpf(10) ** -45
    condition = abs(function(s * (1 + step)) / value - 1) / step
    exponent = int(mp.floor(mp.log(abs(value), 2)))
    mantissa = value / mp.mpf(2) ** exponent
    return [x, y, float(mantissa.real), float(mantissa.imag), exponent, float(f"{float(condition):.2g}")]


def table(text, count, largest_angle):
    random.seed(text)
    # A literal is the double that the library reads, except where a product of them is meant to cancel.
    literal = r'mpf("\g<0>")' if "erfc(" in text else r"mpf(\g<0>)"
    code = re.sub(r"(?<![\w.])[\d.]+", literal, text).replace("^", "**")
    function = eval(f"lambda s: {code}", NAMES)
    return [row(function, *point(k, largest_angle)) for k in range(count)]


def write(name, texts, count, largest_angle):
    tables = {text: table(text, count, largest_angle) for text in texts}
    lines = [f"{json.dumps(text)}:{json.dumps(rows, separators=(',', ':'))}" for text, rows in tables.items()]
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


mp.mp.dps = 100
write("functions.json", FUNCTIONS, POINTS, math.pi)
write("transforms.json", TRANSFORMS, POINTS * 2 // 3, math.pi / 2)
