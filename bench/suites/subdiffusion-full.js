// The largest row of Lin, Lu, Ng and Sun (2016), table 4: 128² intervals and 15000 steps.
import { PAPER, runExample } from "../../test/support/subdiffusion-examples.js";
import { besidePublished, PUBLISHED_COLUMNS } from "../support/subdiffusion.js";

const SIZE = { example: 2, order: 0.01, intervals: 128, steps: 15000 };

export default function measure() {
  // In order of memory, since a process's peak only rises.
  const runs = [
    ["the default, with no steps", {}],
    ["the paper's method", PAPER, [3.0824e-7, 7, 127.977]],
    ["with defect correction", { method: "all-at-once" }],
  ];
  return [
    {
      id: "subdiffusion-full",
      title: "Example 2 at order 0.01, on 128² intervals with 15000 steps",
      columns: ["method", ...PUBLISHED_COLUMNS, "peak MB"],
      rows: runs.map(([title, settings, published]) => [
        title,
        ...besidePublished(runExample(SIZE, settings), published),
        (process.resourceUsage().maxRSS / 1024).toFixed(0),
      ]),
    },
  ];
}
