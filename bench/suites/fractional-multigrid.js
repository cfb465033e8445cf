// The large rows of Lin, Ng and Sun (2017), by their multigrid method.
import { readFileSync } from "node:fs";
import { exampleOfTable, runRow } from "../../test/support/plane-examples.js";
import { formatTime } from "../support/tables.js";

const { rows } = JSON.parse(
  readFileSync(new URL("../../test/papers/lin-ng-sun-2017.json", import.meta.url), "utf8"),
);

/** Table, orders and size: the finest grid of each table. */
const CHOSEN = [
  [3, [1.6, 1.6], 512],
  [4, [1.6, 1.6], 512],
  [5, [1.5, 1.5], 512],
  [6, [1.9, 1.9], 1024],
  [7, [1.1, 1.5], 512],
  [8, [1.75, 1.75], 512],
  [9, [1.6, 1.9], 512],
  [10, [1.9, 1.9], 1024],
  [11, [1.1, 1.5], 512],
  [12, [1.6, 1.6], 1024],
];

const TITLES = {
  varying: "rectangle, varying",
  constant: "rectangle, constant",
  moving: "rectangle, changing with t",
  L: "L",
  U: "U",
};

function measure([table, orders, size]) {
  const row = rows.find((own) => own.table === table && own.size === size && `${own.orders}` === `${orders}`);
  const start = performance.now();
  const { error, iterations } = runRow(row);
  const seconds = (performance.now() - start) / 1000;
  return [
    table,
    TITLES[exampleOfTable(table)],
    orders.join(", "),
    size,
    iterations.toFixed(1),
    row.cycles.toFixed(1),
    error.toExponential(2),
    row.error?.toExponential(2) ?? "–",
    formatTime(seconds),
    formatTime(row.seconds),
  ];
}

export default function () {
  const published = (column) => [column, "published"];
  const columns = [
    "table",
    "example",
    "orders",
    "size",
    ...published("cycles"),
    ...published("error"),
    "time",
    "published, on another machine",
  ];
  return [
    {
      id: "fractional-multigrid",
      title: "Multigrid with banded smoothers",
      columns,
      rows: CHOSEN.map(measure),
    },
  ];
}
