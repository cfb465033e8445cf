"""Writes test/finance/hard-cases.json: python3 test/generators/pricing.py (needs mpmath and numpy).

Each formula is the textbook one, made safe by precision alone: Reiner and Rubinstein's barrier terms and
Merton's series in 60 digits, and Lewis's integral along its straight line in long double.
"""

import json
import pathlib

import mpmath as mp
import numpy as np

mp.mp.dps = 60
HOUR, DAY = 1 / 8760, 1 / 365


def black(sign, spot, strike, t, r, q, variance):
    stock, cash, s = spot * mp.exp(-q * t), strike * mp.exp(-r * t), mp.sqrt(variance)
    if s == 0:
        return max(0, sign * (stock - cash))
    d = mp.log(stock / cash) / s + s / 2
    return sign * (stock * mp.ncdf(sign * d) - cash * mp.ncdf(sign * (d - s)))


def barrier(sign, spot, strike, t, r, q, vol, kind, level):
    eta, s, mu = (1 if kind.startswith("down") else -1), vol * mp.sqrt(t), (r - q) / vol**2 - 0.5
    stock, cash, ratio = spot * mp.exp(-q * t), strike * mp.exp(-r * t), level / spot

    def term(argument, side, power):
        z = mp.log(argument) / s + (1 + mu) * s
        share = stock * ratio ** (power * (mu + 1)) * mp.ncdf(side * z)
        return sign * (share - cash * ratio ** (power * mu) * mp.ncdf(side * (z - s)))

    a, b = term(spot / strike, sign, 0), term(spot / level, sign, 0)
    c, d = term(level * ratio / strike, eta, 2), term(ratio, eta, 2)
    inside = eta * (strike - level) > 0
    out = (a - c if inside else b - d) if sign == eta else (a - b + c - d if inside else 0)
    return out if kind.endswith("out") else a - out


def merton(sign, spot, strike, t, r, q, vol, rate, mean, deviation):
    growth = mean + mp.mpf(deviation) ** 2 / 2
    counts = [rate * t, rate * t * mp.exp(growth)]
    first, last = min(counts) - 12 * mp.sqrt(max(counts)), max(counts) + 12 * mp.sqrt(max(counts)) + 30
    total = 0
    for n in range(max(0, int(first)), int(last)):
        start = spot * mp.exp(n * growth - rate * t * mp.expm1(growth))
        weight = mp.exp(-rate * t) * (rate * t) ** n / mp.factorial(n)
        total += weight * black(sign, start, strike, t, r, q, vol**2 * t + n * mp.mpf(deviation) ** 2)
    return total


def with_greeks(value, spot, t, vol):
    """Price, delta, gamma, theta and vega of value(spot, t, vol), by differences in 60 digits."""
    spot, t, vol, h = mp.mpf(spot), mp.mpf(t), mp.mpf(vol), mp.mpf("1e-18")
    at, up, down = value(spot, t, vol), value(spot + h, t, vol), value(spot - h, t, vol)
    theta, vega = (at - value(spot, t + h, vol)) / h, (value(spot, t, vol + h) - at) / h
    return [at, (up - down) / (2 * h), (up - 2 * at + down) / h**2, theta, vega]


def heston(sign, spot, strike, t, r, q, v0, kappa, theta, sigma, rho):
    spot, strike, t, r, q, v0, kappa, theta, sigma, rho = map(
        np.longdouble, (spot, strike, t, r, q, v0, kappa, theta, sigma, rho)
    )
    x, total, left = np.log(spot / strike) + (r - q) * t, 0, np.longdouble(0)
    nodes, weights = np.polynomial.legendre.leggauss(24)
    widest = 8 / (abs(x) + (v0 + kappa * theta * t) / max(sigma, 0.1))
    while True:
        width = min(widest, 0.25 + left / 8)
        panels = 500 if width == widest else 1
        u = left + width * (np.arange(panels)[:, None] + (nodes + 1) / 2)
        beta = kappa - rho * sigma * (0.5 + 1j * u)
        d = np.sqrt(beta**2 + sigma**2 * (u * u + 0.25))
        g, e = (beta - d) / (beta + d), np.exp(-d * t)
        level = kappa * theta * ((beta - d) * t - 2 * np.log((1 - g * e) / (1 - g)))
        moment = np.exp((level + v0 * (beta - d) * (1 - e) / (1 - g * e)) / sigma**2)
        total += ((np.exp(1j * u * x) * moment).real / (u * u + 0.25) @ weights).sum() * width / 2
        left += panels * width
        if abs(moment[-1, -1]) / left < 1e-15:
            break
    stock, cash = spot * np.exp(-q * t), strike * np.exp(-r * t)
    return (stock if sign > 0 else cash) - np.sqrt(stock * cash) * total / np.arccos(np.longdouble(-1))


def case(name, kind, strike, t, r, q, model, knock=None):
    sign, values = (1 if kind == "call" else -1), list(model.values())[1:]
    option = {"type": kind, "strike": strike, "expiry": t}
    if model["name"] == "heston":
        expected = [heston(sign, 100, strike, t, r, q, *values)]
    elif model["name"] == "merton":
        expected = with_greeks(lambda s, t, v: merton(sign, s, strike, t, r, q, v, *values[1:]), 100, t, values[0])
    elif knock:
        option["barrier"] = {"type": knock[0], "level": knock[1]}
        expected = with_greeks(lambda s, t, v: barrier(sign, s, strike, t, r, q, v, *knock), 100, t, values[0])
    else:
        expected = with_greeks(lambda s, t, v: black(sign, s, strike, t, r, q, v * v * t), 100, t, values[0])
    problem = {"option": option, "model": model, "market": {"spot": 100, "rate": r, "dividend": q}}
    return {"name": name, "problem": problem, "expected": [float(f"{float(x):.15g}") for x in expected]}


def bs(volatility):
    return {"name": "black-scholes", "volatility": volatility}


def jumps(*values):
    return {"name": "merton", **dict(zip(("volatility", "jumpRate", "jumpMean", "jumpVolatility"), values))}


def stochastic(*values):
    return {"name": "heston", **dict(zip(("v0", "kappa", "theta", "sigma", "rho"), values))}


CASES = [
    ("an hour", "call", 100.2, HOUR, 0.03, 0.01, bs(0.2)),
    ("30 years at 90%", "put", 150, 30, -0.01, 0.02, bs(0.9)),
    ("drift 2000 times the volatility", "call", 122.14, 1, 0.2, 0, bs(1e-4)),
    ("a strike of 1000 spots", "call", 1e5, 10, 0.02, 0, bs(0.8)),
    ("drift onto the barrier", "call", 105, 1, 0.2, 0, bs(0.005), ("up-out", 122)),
    ("a drift of 500 deviations onto the barrier", "put", 90, 1, -0.02, 0.18, bs(4e-4), ("down-out", 81.86)),
    ("drift down onto the barrier", "put", 95, 2, -0.02, 0.08, bs(0.01), ("down-in", 82)),
    ("drift away from a near barrier", "call", 100, 1, 0.15, 0, bs(0.01), ("down-out", 99.97)),
    ("a barrier an hour away", "put", 101, HOUR, 0.05, 0, bs(0.3), ("down-out", 99.6)),
    ("a barrier for 30 years", "call", 70, 30, 0.04, 0.01, bs(0.35), ("down-out", 85)),
    ("a strike beyond the barrier", "put", 130, 1, -0.01, 0.03, bs(0.25), ("up-out", 115)),
    ("a call that knocks in above", "call", 90, 0.5, 0.05, 0.02, bs(0.3), ("up-in", 140)),
    ("2000 jumps", "call", 110, 2, 0.03, 0.01, jumps(0.1, 1000, -0.002, 0.008)),
    ("300 large jumps", "put", 90, 3, 0.03, 0, jumps(0.2, 100, -0.05, 0.05)),
    ("jumps of one size", "put", 97, 0.5, 0.02, 0, jumps(0.02, 3, -0.1, 0)),
    ("jumps and no diffusion", "call", 102, 1, 0.03, 0.01, jumps(0, 2, -0.05, 0.15)),
    ("a crash within the hour", "put", 80, HOUR, 0.03, 0, jumps(0.15, 5, -0.3, 0.2)),
    ("upward jumps for 30 years", "call", 200, 30, -0.005, 0.02, jumps(0.15, 0.5, 0.3, 0.4)),
    ("an hour", "call", 100.3, HOUR, 0.02, 0, stochastic(0.04, 2, 0.06, 1, -0.7)),
    ("a day and a far strike", "put", 93, DAY, 0.05, 0, stochastic(0.1, 4, 0.22, 1.8, -0.75)),
    ("very low variance", "call", 101, 0.25, 0.03, 0, stochastic(1e-4, 1, 1e-4, 0.2, -0.5)),
    ("no variance yet", "put", 98, 0.1, 0.01, 0.03, stochastic(0, 3, 0.05, 0.6, -0.6)),
    ("no reversion", "call", 110, 2, -0.01, 0, stochastic(0.06, 0, 0.04, 0.5, -0.4)),
    ("tiny volatility of variance", "call", 95, 1, 0.03, 0.02, stochastic(0.09, 1, 0.04, 1e-3, 0.5)),
    ("30 years against Feller", "call", 140, 30, 0.02, 0.01, stochastic(0.04, 0.3, 0.04, 0.9, -0.95)),
    ("moments that explode", "call", 300, 15, 0.01, 0, stochastic(0.09, 0.2, 0.09, 1, 0.9)),
    ("rho of -1", "call", 108, 1, 0.02, 0, stochastic(0.04, 1.5, 0.04, 0.5, -1)),
    ("rho of 1", "put", 92, 2, 0, 0.01, stochastic(0.05, 1, 0.06, 0.6, 1)),
    ("a strike of 20 spots", "put", 2000, 10, 0.03, 0, stochastic(0.2, 1, 0.3, 0.8, 0.3)),
    ("fast reversion", "call", 100, 5, 0.03, 0, stochastic(0.5, 50, 0.02, 2, -0.8)),
]

rows = ",\n".join(json.dumps(case(*arguments)) for arguments in CASES)
(pathlib.Path(__file__).parent.parent / "finance" / "hard-cases.json").write_text(f"[\n{rows}\n]\n")
