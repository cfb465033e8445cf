import type { Formula } from "bromwich";
import {
  type FractionalStates,
  fractionalDiffusion,
  type SubdiffusionStates,
  subdiffusion,
} from "bromwich/fractional";
import type { View } from "../messages.js";
import type { Fields } from "./fields.js";

const INTERVALS = 256;
const SETTINGS = { intervals: INTERVALS, tolerance: 1e-5 };
/** The times that are drawn, as shares of the last. */
const SHARES = [0, 0.05, 0.2, 0.5, 1];

interface Equation {
  readonly order: number;
  /** The order at which it is ordinary diffusion. */
  readonly ordinary: number;
  solve(order: number, times: number[]): FractionalStates | SubdiffusionStates;
}

function equationOf(fields: Fields): Equation {
  const ofX = (name: string): Formula => fields.formula(name, { variables: ["x"] });
  const ofXT = (name: string): Formula => fields.formula(name, { variables: ["x", "t"] });
  const shared = { domain: [0, 1], initial: ofX("initial"), source: ofXT("source") };
  if (fields.text("kind") === "time") {
    const problem = { ...shared, diffusivity: ofX("diffusivity") };
    return {
      order: fields.number("timeOrder"),
      ordinary: 1,
      solve: (order, times) => subdiffusion({ ...problem, order }, times, SETTINGS),
    };
  }
  const problem = { ...shared, left: ofXT("left"), right: ofXT("right") };
  return {
    order: fields.number("spaceOrder"),
    ordinary: 2,
    solve: (order, times) => fractionalDiffusion({ ...problem, order }, times, SETTINGS),
  };
}

/** u(x) at a few times, and ordinary diffusion at the last of them. */
export function viewFractional(fields: Fields): View {
  const { order, ordinary, solve } = equationOf(fields);
  const end = fields.positive("time");
  const times = SHARES.map((share) => Number((share * end).toPrecision(12)));
  const { x, snapshots, error, warnings, method } = solve(order, times);
  const reference = solve(ordinary, [end]);
  const curves = [
    ...snapshots.map((values, k) => ({ label: `t = ${times[k]}`, values: [...values] })),
    { label: `α = ${ordinary}, t = ${end}`, values: [...reference.snapshots[0]], isReference: true },
  ];
  return {
    figures: [
      ["Error in time", error.toExponential(1)],
      ["Intervals", INTERVALS],
      ["Method", method],
    ],
    plots: [{ x: { label: "x", values: [...x] }, y: { label: "u(x, t)" }, size: "large", curves }],
    warnings: [...warnings, ...reference.warnings.map((warning) => `For α = ${ordinary}: ${warning}`)],
  };
}
