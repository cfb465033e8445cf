"""Writes test/examples/presets.json: each preset of the playground, from its solution in the time domain.

Run from the root of the checkout, with mpmath. No transform is inverted here.
"""

import json

from mpmath import besseli, cos, e1, erfc, exp, expm, factorial, floor, inf, matrix, mp, mpf, pi, quad, sin, sqrt

mp.dps = 40


def rlc(t, R=0.4, L=1, C=1):
    decay = R / (2 * L)
    omega = sqrt(1 / (L * C) - decay**2)
    return 1 - exp(-decay * t) * (cos(omega * t) + decay / omega * sin(omega * t))


def square_wave(t, R=2, C=0.5, a=2):
    flips = range(1, int(t / a) + 1)
    return (exp(-t / (R * C)) + 2 * sum((-1) ** n * exp(-(t - n * a) / (R * C)) for n in flips)) / R


def cable(t, x=3000, r=2, c=2e-7):
    return erfc(x * sqrt(r * c / t) / 2)


def theis(t, Q=800, T=400, S=2e-4, r=30):
    return Q / (4 * pi * T) * e1(r**2 * S / (4 * T * t))


def hantush(t, Q=800, T=400, S=2e-4, r=30, B=300):
    u = r**2 * S / (4 * T * t)
    well = quad(lambda y: exp(-y - (r / B) ** 2 / (4 * y)) / y, [u * 2**k for k in range(30)] + [inf])
    return Q / (4 * pi * T) * well


def breakthrough(t, x=50, v=0.5, D=0.4):
    width = 2 * sqrt(D * t)
    return (erfc((x - v * t) / width) + exp(v * x / mpf(D)) * erfc((x + v * t) / width)) / 2


def busy_period(t, lam=0.8, mu=1):
    return sqrt(mu / lam) * exp(-(lam + mu) * t) * besseli(1, 2 * sqrt(lam * mu) * t) / t


def waiting_time(t, lam=0.7, d=1):
    loads = [lam * (t - k * d) for k in range(int(floor(t / d)) + 1)]
    return (1 - lam * d) * sum((-load) ** k / factorial(k) * exp(load) for k, load in enumerate(loads))


def oral(t, D=500, V=35, ka=1.2, ke=0.15):
    return D * ka / (V * (ka - ke)) * (exp(-ke * t) - exp(-ka * t))


def repeated(t, tau=8):
    return sum(oral(t - n * tau, ke=0.08) for n in range(int(t / tau) + 1))


def infusion(t, R=100, T=3, V=20, k10=0.3, k12=0.8, k21=0.4):
    rates = matrix([[-k10 - k12, k21], [k12, -k21]])
    amounts = rates**-1 * (expm(rates * t) - expm(rates * max(t - T, 0))) * matrix([R, 0])
    return amounts[0] / V


def linear(end):
    return lambda share: end * share


def logarithmic(start, end):
    return lambda share: start * (mpf(end) / start) ** share


PRESETS = {
    "Series RLC, step": (rlc, linear(30)),
    "Series RC, square wave": (square_wave, linear(10)),
    "Long RC cable, step": (cable, logarithmic(0.1, 1000)),
    "Confined aquifer (Theis)": (theis, logarithmic(1e-5, 10)),
    "Leaky aquifer (Hantush)": (hantush, logarithmic(1e-5, 10)),
    "Solute breakthrough": (breakthrough, linear(200)),
    "M/M/1 busy period": (busy_period, linear(10)),
    "M/D/1 waiting time": (waiting_time, linear(8)),
    "One oral dose": (oral, linear(24)),
    "Repeated oral doses": (repeated, linear(72)),
    "Infusion, two compartments": (infusion, linear(24)),
}

# Of the 400 intervals that the playground plots.
INDICES = [7, 50, 133, 210, 399]

table = {name: {k: float(f(time(mpf(k) / 400))) for k in INDICES} for name, (f, time) in PRESETS.items()}
with open("test/examples/presets.json", "w") as file:
    json.dump(table, file, indent=2)
    file.write("\n")
