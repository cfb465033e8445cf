// Time-fractional diffusion: the default beside the L1 rule and SciPy, the larger published rows, and scaling.
import { subdiffusion } from "bromwich/fractional";
import { PAPER, runExample } from "../../test/support/subdiffusion-examples.js";
import { footprintOf, runPeer, timeOf } from "../support/measure.js";
import { relativeError } from "../support/numbers.js";
import { besidePublished, PUBLISHED_COLUMNS } from "../support/subdiffusion.js";
import { milliseconds } from "../support/tables.js";

const SQUARE = [
  [0, 1],
  [0, 1],
];
const ROUGH = { order: 0.5, domain: SQUARE, diffusivity: "exp(x*y)", initial: "x*(1-x)*y*(1-y)*exp(3*x)" };

/** On a grid small enough for the peer to diagonalise B, which gives the exact solution. */
function accuracyTable() {
  const intervals = 48;
  const peer = runPeer("subdiffusion.py", "scipy", { intervals, t: 1 });
  const exact = peer?.exact ?? subdiffusion(ROUGH, 1, { intervals, tolerance: 1e-12 }).values;
  const own = timeOf(() => subdiffusion(ROUGH, 1, { intervals }));
  const row = (title, values, seconds) => [
    title,
    relativeError(values, exact).toExponential(1),
    milliseconds(seconds),
    (seconds / own).toFixed(1),
  ];
  const stepped = (method, steps) => {
    const solve = () => subdiffusion(ROUGH, 1, { intervals, method, steps, check: false });
    return row(`\`"${method}"\`, ${steps} steps`, solve().values, timeOf(solve, { runs: 2 }));
  };
  return {
    id: "subdiffusion-speed",
    title: "Order 1/2 on 48 × 48 intervals at t = 1, where u behaves like √t",
    columns: ["method", "relative error in time", "ms", "time / the default's"],
    rows: [
      row("the default", subdiffusion(ROUGH, 1, { intervals, strict: true }).values, own),
      stepped("all-at-once", 256),
      stepped("all-at-once", 2048),
      stepped("forward-substitution", 2048),
      ...(peer ? [row("SciPy: Talbot's contour with SuperLU", peer.values, peer.seconds)] : []),
    ],
  };
}

function loadsTable() {
  const plane = { order: 0.5, domain: SQUARE, diffusivity: (x, y) => 1 + x * y };
  const decades = Array.from({ length: 100 }, (_, k) => 10 ** (k / 10 - 7));
  const cases = [
    ["256 intervals", { order: 0.5, domain: [0, 1], initial: "x*(1-x)" }, 1, 256],
    ["2²⁰ intervals", { order: 0.5, domain: [0, 1], initial: "x*(1-x)" }, 1, 2 ** 20],
    ["128², constant diffusivity", { ...ROUGH, diffusivity: 1 }, 1, 128],
    ["1024², constant diffusivity", { ...ROUGH, diffusivity: 1 }, 1, 1024],
    ["128², variable diffusivity", ROUGH, 1, 128],
    ["the same at 100 times from 1e-7 to 800", ROUGH, decades, 128],
    ["the same with a source x·t^0.3 + sin(20t)", { ...plane, source: "x*t^0.3 + sin(20*t)" }, 1, 128],
    [
      "the same with a moving pulse, as a callback",
      { ...plane, source: (x, y, t) => Math.exp(-100 * ((x - t) ** 2 + (y - 0.5) ** 2)) },
      1,
      128,
    ],
  ];
  return {
    id: "subdiffusion-default",
    title: "The default method at order 1/2",
    columns: ["problem", "solves", "ms"],
    rows: cases.map(([title, problem, when, intervals]) => {
      const solve = () => subdiffusion(problem, when, { intervals, strict: true });
      return [title, solve().solves, milliseconds(timeOf(solve, { runs: 2 }))];
    }),
  };
}

/** Table, example, order, intervals, steps, and the published error, cycles and seconds. */
const ROWS = [
  [1, 1, 0.5, 512, 32, 1.1615e-3, 8, 4.976],
  [1, 1, 0.99, 512, 100, 5.7608e-3, 8.9, 16.854],
  [2, 1, 0.01, 32, 8192, 5.3271e-4, 7, 3.946],
  [2, 1, 0.01, 64, 8192, 1.3245e-4, 7, 16.309],
  [3, 2, 1 / 6, 512, 32, 2.611e-5, 7, 4.727],
  [3, 2, 0.5, 512, 50, 1.597e-4, 7, 7.316],
  [3, 2, 0.99, 512, 50, 3.2581e-3, 7, 7.285],
  [4, 2, 0.01, 32, 15000, 5.3799e-6, 6, 6.661],
  [4, 2, 0.01, 64, 15000, 1.2683e-6, 7, 30.992],
];

function publishedTable() {
  return {
    id: "subdiffusion-published",
    title: "Lin, Lu, Ng and Sun (2016), by their method",
    columns: ["table", "order", "intervals", "steps", ...PUBLISHED_COLUMNS],
    rows: ROWS.map(([table, example, order, intervals, steps, ...published]) => [
      table,
      order === 1 / 6 ? "1/6" : order,
      `${intervals}²`,
      steps,
      ...besidePublished(runExample({ example, order, intervals, steps }, PAPER), published),
    ]),
  };
}

function scalingTable() {
  const cost = (call) => footprintOf(`import { subdiffusion } from "bromwich/fractional"; ${call}`);
  const idle = cost("");
  const solve = (settings) => {
    const { megabytes, seconds } = cost(
      `subdiffusion(${JSON.stringify(ROUGH)}, 1, ${JSON.stringify(settings)});`,
    );
    return [seconds - idle.seconds, megabytes - idle.megabytes];
  };
  const named = (intervals, steps) => ({ method: "all-at-once", check: false, intervals, steps });
  const pairs = [
    ["the default, 160² and 506²", { intervals: 160 }, { intervals: 506 }],
    ['`"all-at-once"`, 128 steps, 100² and 316²', named(100, 128), named(316, 128)],
    ['`"all-at-once"`, 64², 400 and 4000 steps', named(64, 400), named(64, 4000)],
  ];
  return {
    id: "subdiffusion-scaling",
    title: "Ten times the unknowns",
    columns: ["method and sizes", "s", "s at ten times", "ratio", "MB", "MB at ten times", "ratio"],
    rows: pairs.map(([title, ...sizes]) => {
      const [small, large] = sizes.map(solve);
      const cells = (k, digits) => [
        small[k].toFixed(digits),
        large[k].toFixed(digits),
        (large[k] / small[k]).toFixed(1),
      ];
      return [title, ...cells(0, 2), ...cells(1, 0)];
    }),
  };
}

export default function measure() {
  // A new process starts with its parent's peak memory, so this comes first.
  const scaling = scalingTable();
  return [accuracyTable(), loadsTable(), publishedTable(), scaling];
}
