"""Writes test/inversion/extended.json: elementary functions at doubles, from mpmath at 80 digits.

Each value is given as four doubles whose sum it is.
"""

import json
import pathlib

import mpmath as mp

mp.mp.dps = 80
SMALL, LARGE, ANY = [1e-9, 0.3, 0.97], [1.03, 7.5, 1e9], [-2.5, 1e-9, 0.3, 40.0]
POINTS = {
    **dict.fromkeys("exp expm1 sin cos tan cot sec csc sinh cosh tanh coth sech csch".split(), ANY),
    **dict.fromkeys("atan acot asinh acsch".split(), ANY),
    **dict.fromkeys("sqrt log log1p log10".split(), SMALL + LARGE),
    **dict.fromkeys("asin acos atanh asech".split(), SMALL),
    **dict.fromkeys("acosh acoth asec acsc".split(), LARGE),
}


def pieces(value):
    out = []
    for _ in range(4):
        out.append(float(value))
        value -= out[-1]
    return out


rows = [[name, x, pieces(getattr(mp, name)(mp.mpf(x)))] for name, points in POINTS.items() for x in points]
path = pathlib.Path(__file__).parent.parent / "inversion" / "extended.json"
path.write_text(json.dumps(rows, separators=(",", ":")))
