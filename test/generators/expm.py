"""Writes test/pde/expm.json: exponentials of awkward matrices, by mpmath at 400 digits."""

import json
import pathlib

import mpmath
import numpy as np

mpmath.mp.dps = 400
random = np.random.default_rng(7)
turn = np.linalg.qr(random.normal(size=(4, 4)))[0]
plain = random.normal(size=(4, 4))
units = np.array([1e-60, 1, 1e25, 1e70])

MATRICES = {
    "cancelling": [[-49, 24], [-64, 31]],
    "defective": [[4, 2, 0], [1, 4, 1], [1, 1, 4]],
    "ill-conditioned eigenvectors": [[-131, 19, 18], [-390, 56, 54], [-387, 57, 52]],
    "nearly confluent": [[1 + 1e-9, 1], [0, 1 - 1e-9]],
    "huge off the diagonal": [[1, 1e17], [0, -1]],
    "badly scaled": plain * units[:, None] / units,
    "scaled to the limits": [[0, 1e200], [1e-200, 0]],
    "stiff decay chain": [[-1e14, 0, 0], [1e14, -1e-3, 0], [0, 1e-3, -30]],
    "stiff and coupled": [[-1e12, 3, 1], [2, -1, 0.5], [1e6, 0.25, -2]],
    "tiny result": plain - 600 * np.eye(4),
    "huge result": plain + 700 * np.eye(4),
    "complex": 5 * (plain + 1j * turn),
    "fast rotation": 1e4 * (plain - plain.T),
    "hump": turn @ (np.triu(np.full((4, 4), 100.0), 1) - np.diag([1, 2, 3, 4])) @ turn.T,
    "steep hump": turn @ (np.triu(np.full((4, 4), 3e3), 1) - np.diag([1, 2, 3, 4])) @ turn.T,
}

cases = {}
for name, entries in MATRICES.items():
    a = np.array(entries, dtype=complex)
    exact = np.array(mpmath.expm(mpmath.matrix(a.tolist())).tolist(), dtype=complex)
    rows, exact = (a.view(float), exact.view(float)) if a.imag.any() else (a.real, exact.real)
    cases[name] = {"rows": rows.tolist(), "exact": exact.ravel().tolist()}
(pathlib.Path(__file__).parent / "../pde/expm.json").write_text(json.dumps(cases))
