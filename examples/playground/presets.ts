/** Transforms from four fields. test/examples/presets.test.ts holds each to its known inverse. */
export interface Preset {
  readonly name: string;
  /** What f is, and the units. */
  readonly about: string;
  readonly transform: string;
  readonly params: Readonly<Record<string, number>>;
  readonly times: readonly [from: number, to: number];
  readonly isLogarithmic?: boolean;
}

export const PRESETS: Readonly<Record<string, readonly Preset[]>> = {
  Circuits: [
    {
      name: "Series RLC, step",
      about: "The capacitor's voltage after a step of 1 V. Ohms, henries, farads and seconds.",
      transform: "1/(s*(L*C*s^2 + R*C*s + 1))",
      params: { R: 0.4, L: 1, C: 1 },
      times: [0, 30],
    },
    {
      name: "Series RC, square wave",
      about: "The current when ±1 V changes sign every a seconds. It jumps there, and has no one value.",
      transform: "C*tanh(a*s/2)/(1 + R*C*s)",
      params: { R: 2, C: 0.5, a: 2 },
      times: [0, 10],
    },
    {
      name: "Long RC cable, step",
      about: "The voltage x km along a cable after a step of 1 V. Ohms and farads per km, and seconds.",
      transform: "exp(-x*sqrt(r*c*s))/s",
      params: { x: 3000, r: 2, c: 2e-7 },
      times: [0.1, 1000],
      isLogarithmic: true,
    },
  ],
  Groundwater: [
    {
      name: "Confined aquifer (Theis)",
      about:
        "The drawdown r metres from a well that pumps Q, at transmissivity T and storativity S. Metres and days.",
      transform: "Q/(2*pi*T*s) * K0(r*sqrt(S*s/T))",
      params: { Q: 800, T: 400, S: 2e-4, r: 30 },
      times: [1e-5, 10],
      isLogarithmic: true,
    },
    {
      name: "Leaky aquifer (Hantush)",
      about:
        "The drawdown near a well levels off as water leaks in. B is the leakage factor. Metres and days.",
      transform: "Q/(2*pi*T*s) * K0(r*sqrt(S*s/T + 1/B^2))",
      params: { Q: 800, T: 400, S: 2e-4, r: 30, B: 300 },
      times: [1e-5, 10],
      isLogarithmic: true,
    },
    {
      name: "Solute breakthrough",
      about:
        "The share of a steady source that has reached x, at velocity v and dispersion D. Metres and days.",
      transform: "exp(x*(v - sqrt(v^2 + 4*D*s))/(2*D))/s",
      params: { x: 50, v: 0.5, D: 0.4 },
      times: [0, 200],
    },
  ],
  Queues: [
    {
      name: "M/M/1 busy period",
      about: "The density of the time for which the server stays busy, at arrival rate λ and service rate μ.",
      transform: "2*μ/(λ + μ + s + sqrt((λ + μ + s)^2 - 4*λ*μ))",
      params: { λ: 0.8, μ: 1 },
      times: [0, 10],
    },
    {
      name: "M/D/1 waiting time",
      about:
        "The chance of waiting at most t, at arrival rate λ when each service takes d. It needs λ·d < 1.",
      transform: "(1 - λ*d)/(s - λ + λ*exp(-d*s))",
      params: { λ: 0.7, d: 1 },
      times: [0, 8],
    },
  ],
  "Drug kinetics": [
    {
      name: "One oral dose",
      about:
        "The concentration in mg/L after D mg, absorbed at rate ka into V litres and cleared at rate ke. Hours.",
      transform: "D*ka/(V*(s + ka)*(s + ke))",
      params: { D: 500, V: 35, ka: 1.2, ke: 0.15 },
      times: [0, 24],
    },
    {
      name: "Repeated oral doses",
      about: "The concentration in mg/L builds up to a steady cycle when D mg are taken every τ hours.",
      transform: "D*ka/(V*(s + ka)*(s + ke)*(1 - exp(-τ*s)))",
      params: { D: 500, V: 35, ka: 1.2, ke: 0.08, τ: 8 },
      times: [0, 72],
    },
    {
      name: "Infusion, two compartments",
      about:
        "The concentration in mg/L in plasma when R mg an hour are infused for T hours, and tissue takes up a part.",
      transform: "R*(1 - exp(-T*s))/(V*s*(s + k10 + k12*s/(s + k21)))",
      params: { R: 100, T: 3, V: 20, k10: 0.3, k12: 0.8, k21: 0.4 },
      times: [0, 24],
    },
  ],
};
