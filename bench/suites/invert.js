// The automatic method: its accuracy on the corpus, and its speed beside mpmath.
import { readFileSync } from "node:fs";
import { invert } from "bromwich";
import { plainCallback } from "../../test/support/callback.js";
import { runPeer, timeOf } from "../support/measure.js";
import { median } from "../support/numbers.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const corpus = JSON.parse(
  readFileSync(new URL("../../test/data/inversion-corpus.json", import.meta.url), "utf8"),
);

function accuracyRow(label, transformOf) {
  const points = corpus.flatMap(({ F, t, f, scale }) =>
    t.map((time, k) => {
      const result = invert(transformOf(F), time);
      return { ...result, miss: Math.abs(result.value - f[k]), size: scale };
    }),
  );
  const converged = points.filter((point) => point.converged);
  const share = (part) => `${part.length} (${((100 * part.length) / points.length).toFixed(1)}%)`;
  const evaluations = points.map((point) => point.evaluations);
  return [
    label,
    share(points.filter(({ miss, size }) => miss <= 1e-8 * size)),
    share(converged),
    Math.max(...converged.map(({ miss, error }) => (miss === 0 ? 0 : miss / error))).toFixed(2),
    formatError(median(converged.map(({ miss, size }) => miss / size))),
    `${median(evaluations)}, ${Math.max(...evaluations)}`,
  ];
}

function speedRows() {
  const times = { curve: Array.from({ length: 1000 }, (_, k) => (k + 1) / 100), point: 2 };
  const peer = runPeer("mpmath_inversion.py", "mpmath", times);
  // A formula that differs each time, so that nothing but the kernels can be kept from the last call.
  let count = 0;
  const newFormula = () => `exp(-sqrt(s))/s*${++count}/${count}`;
  const callback = (s) => s.sqrt().neg().exp().div(s);
  return [
    ["1000 points on (0, 10], formula", "curve", newFormula],
    ["One point, new formula", "point", newFormula],
    ["1000 points, callback", "curve", () => callback],
    ["One point, callback", "point", () => callback],
  ].map(([label, job, transformOf]) => {
    const seconds = timeOf(() => invert(transformOf(), times[job]), { milliseconds: 1000 });
    const errorOf = (values) =>
      peer && Math.max(...peer.exact[job].map((exact, k) => Math.abs(values[k] - exact)));
    const ours = invert(transformOf(), [times[job]].flat()).values;
    return [
      label,
      formatTime(seconds),
      formatError(errorOf(ours)),
      peer ? `${formatTime(peer[job].seconds)} (${peer.method})` : formatTime(undefined),
      formatError(errorOf(peer?.[job].values)),
      formatSpeedUp(peer?.[job].seconds, seconds),
    ];
  });
}

export default function measure() {
  return [
    {
      id: "invert-speed",
      title: "invert on exp(-sqrt(s))/s, beside mpmath's fastest method",
      columns: ["Job", "bromwich", "Largest error", "mpmath", "Largest error", "Speed-up"],
      rows: speedRows(),
    },
    {
      id: "invert-accuracy",
      title: "invert on the corpus, with no settings",
      columns: [
        "Given as",
        "Within 1e-8 of scale",
        "Converged",
        "Worst true error ÷ estimate, converged",
        "Median error ÷ scale",
        "Evaluations: median, most",
      ],
      rows: [accuracyRow("Formula", (F) => F), accuracyRow("Callback", plainCallback)],
    },
  ];
}
