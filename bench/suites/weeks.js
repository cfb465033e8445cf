import { invertGrid, weeksExpansion } from "bromwich";
import { timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const COUNT = 100_000;

/** Clenshaw's recurrence as one would write it for speed: typed arrays, and no division in the loop. */
function plainClenshaw({ sigma, b, coefficients }) {
  const constant = coefficients.map((_, k) => (2 * k + 1) / (k + 1));
  const slope = coefficients.map((_, k) => 1 / (k + 1));
  const back = coefficients.map((_, k) => (k + 1) / (k + 2));
  return (times, out) => sumAll(coefficients, constant, slope, back, sigma, b, times, out);
}

function sumAll(a, constant, slope, back, sigma, b, times, out) {
  for (let j = 0; j < times.length; j++) {
    const x = b * times[j];
    let next = 0;
    let after = 0;
    for (let k = a.length - 1; k >= 0; k--) {
      const y = a[k] - back[k] * after + (constant[k] - slope[k] * x) * next;
      after = next;
      next = y;
    }
    out[j] = next * Math.exp((sigma - b / 2) * times[j]);
  }
  return out;
}

const largestError = (times, values, f) =>
  times.reduce((most, t, k) => Math.max(most, Math.abs(values[k] - f(t))), 0);

function expansionRow([F, end, f]) {
  const times = Float64Array.from({ length: COUNT }, (_, k) => (end * (k + 1)) / COUNT);
  const out = new Float64Array(COUNT);
  const expansion = weeksExpansion(F, end, { strict: true });
  const plain = plainClenshaw(expansion);
  const [ours, peer] = [timeOf(() => expansion.evaluate(times, out)), timeOf(() => plain(times, out))];
  return [
    `\`${F}\` to ${end}`,
    expansion.terms,
    formatTime(timeOf(() => weeksExpansion(F, end))),
    formatTime(ours),
    formatError(largestError(times, expansion.evaluate(times).values, f)),
    formatTime(peer),
    formatError(largestError(times, plain(times, out), f)),
    formatSpeedUp(peer, ours),
  ];
}

function gridRow([F, settings, f]) {
  const run = (check) => invertGrid(F, { step: 0.1, count: 1024 }, { ...settings, check });
  const { times, values, evaluations } = run(false);
  const timings = [false, true].map((check) => formatTime(timeOf(() => run(check))));
  return [
    `\`${F}\``,
    `\`${JSON.stringify(settings)}\``,
    evaluations,
    formatError(largestError(times, values, f)),
    ...timings,
  ];
}

const root = (t) => 1 / Math.sqrt(Math.PI * t);

export default function measure() {
  return [
    {
      id: "weeks",
      title: "A Weeks expansion at 100000 times",
      columns: [
        "F",
        "terms",
        "making and checking it",
        "evaluate",
        "error",
        "plain JavaScript",
        "its error",
        "speed-up",
      ],
      rows: [
        ["1/(s^2+1)", 4, Math.sin],
        ["1/(s^2+1)", 15, Math.sin],
        ["1/(s+1) + 1/(s+100)", 10, (t) => Math.exp(-t) + Math.exp(-100 * t)],
        ["1/(s^2+1)", 100, Math.sin],
      ].map(expansionRow),
    },
    {
      id: "den-iseger",
      title: "A grid of 1024 times",
      columns: ["F", "settings", "values of F, unchecked", "error", "unchecked", "checked"],
      rows: [
        ["1/(s^2+1)", {}, Math.sin],
        ["1/sqrt(s)", { singularities: [0] }, root],
        ["1/sqrt(s)", { algorithm: "filter" }, root],
        ["1/sqrt(s)", { algorithm: "robust" }, root],
      ].map(gridRow),
    },
  ];
}
