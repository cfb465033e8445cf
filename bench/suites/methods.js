// Every method on the corpus, and the fastest unchecked calls beside mpmath's same methods.
import { readFileSync } from "node:fs";
import { formula, invert } from "bromwich";
import { runPeer, timeOf } from "../support/measure.js";
import { median } from "../support/numbers.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const METHODS = [
  "auto",
  "euler",
  "de-hoog",
  "epsilon",
  "crump",
  "fourier",
  "direct-sum",
  "talbot",
  "double-exponential",
  "post-widder",
  "stehfest",
  "weeks",
  "den-iseger",
];

const corpus = JSON.parse(
  readFileSync(new URL("../../test/data/inversion-corpus.json", import.meta.url), "utf8"),
);
const points = corpus.flatMap(({ F, t, f, scale }) => {
  const compiled = formula(F);
  return t.map((time, k) => ({ F: compiled, t: time, exact: f[k], size: scale }));
});

const share = (part) => `${((100 * part.length) / points.length).toFixed(1)}%`;

/** The result at each point, with its true error and the shortest of three timings, or of one if it is slow. */
function outcomes(settings) {
  return points.map(({ F, t, exact, size }) => {
    let result;
    let seconds = Infinity;
    for (let run = 0; run < 3 && !(run > 0 && seconds > 1e-3); run++) {
      const start = performance.now();
      result = invert(F, t, settings);
      seconds = Math.min(seconds, (performance.now() - start) / 1000);
    }
    return { ...result, miss: Math.abs(result.value - exact), size, seconds };
  });
}

function corpusRow(method) {
  const checked = outcomes({ method });
  const unchecked = method === "auto" ? undefined : outcomes({ method, check: false });
  const isAccurate = ({ miss, size }) => miss <= 1e-8 * size;
  const exceedsError = ({ miss, error, size }) => miss > 10 * error + 1e-14 * size;
  const claimsAccuracy = ({ error, size }) => error <= 1e-8 * size;
  const hasEstimate = unchecked?.some(({ error }) => error < Infinity && error > 0);
  const cost = (results) => [
    median(results.map(({ evaluations }) => evaluations)),
    formatTime(median(results.map(({ seconds }) => seconds))),
  ];
  const misleading = unchecked?.filter(
    (point) => claimsAccuracy(point) && !isAccurate(point) && exceedsError(point),
  );
  return [
    `\`${method}\``,
    share(checked.filter(isAccurate)),
    share(checked.filter((point) => point.converged && exceedsError(point))),
    hasEstimate ? share(misleading) : unchecked ? "no estimate" : "–",
    ...cost(checked),
    ...(unchecked ? cost(unchecked) : ["–", "–"]),
  ];
}

function speedRows() {
  const F = formula("exp(-sqrt(s))/s");
  // erfc(1/(2√t)), from mpmath.
  const job = {
    times: [0.5, 2, 8],
    exact: [0.3173105078629141, 0.6170750774519738, 0.8025873486341526],
    timed: 2,
  };
  const pairs = [
    ["talbot", "talbot"],
    ["de-hoog", "dehoog"],
    ["stehfest", "stehfest"],
  ];
  const errorOf = (method) =>
    Math.max(
      ...job.times.map((t, k) => Math.abs(invert(F, t, { method, check: false }).value - job.exact[k])),
    );
  const errors = Object.fromEntries(pairs.map(([ours, theirs]) => [theirs, errorOf(ours)]));
  const peers = runPeer("named_methods.py", "mpmath", { ...job, errors });
  return pairs.map(([method, theirs]) => {
    // A hundred calls to a timing, since one is hardly longer than reading the clock.
    const hundred = () => {
      for (let k = 0; k < 100; k++) invert(F, job.timed, { method, check: false });
    };
    const seconds = timeOf(hundred) / 100;
    const peer = peers?.[theirs];
    return [
      `\`${method}\``,
      formatTime(seconds),
      formatError(errors[theirs]),
      peer ? `${formatTime(peer.seconds)} (${peer.digits} digits)` : formatTime(undefined),
      formatError(peer?.error),
      formatSpeedUp(peer?.seconds, seconds),
    ];
  });
}

export default function measure() {
  return [
    {
      id: "methods-speed",
      title: "One unchecked point of exp(-sqrt(s))/s, beside mpmath's same method",
      columns: ["Method", "bromwich", "Error", "mpmath", "Error", "Speed-up"],
      rows: speedRows(),
    },
    {
      id: "methods",
      title: "Every method on the corpus, with its default settings",
      columns: [
        "Method",
        "Accurate",
        "Silently wrong",
        "Silently wrong, unchecked",
        "Evaluations",
        "Time",
        "Evaluations, unchecked",
        "Time, unchecked",
      ],
      rows: METHODS.map(corpusRow),
    },
  ];
}
