// The slow methods that the space-fractional papers compare theirs with, on rows that take up to minutes.
import { COLUMNS, euler, examples, published, rowOf } from "../support/published-rows.js";

const { lopsided, uniform, vanishing } = examples;
const PLAIN = { solver: "cgnr", preconditioner: "none", start: "previous", relativeTo: "start" };

function plainRow(intervals) {
  const row = published("pang-sun-2012", 1, (each) => each.intervals === intervals);
  const paper = { error: row.error, iterations: row.none, seconds: row.noneSeconds };
  return rowOf("Pang and Sun (2012), table 1, CGNR", vanishing(1.8), euler(row, PLAIN), paper);
}

function eulerRow(title, problem, row, settings) {
  const paper = { error: row.eulerError, iterations: row.eulerIterations, seconds: row.eulerSeconds };
  return rowOf(`${title}, implicit Euler`, problem, euler(row, settings), paper);
}

/** Over so many steps, solves to the usual 1e-7 would add up to several per cent of the error. */
function zhangRow(table, problem, weights = "grunwald") {
  const row = published("zhang-sun-pang-2015", table);
  return eulerRow(`Zhang, Sun and Pang, table ${table}`, problem, row, {
    weights,
    preconditioner: "auto",
    solverTolerance: 1e-10,
  });
}

export default function measure() {
  const rows = [
    ...[256, 512, 1024].map(plainRow),
    eulerRow("Pang and Sun (2016), table 1", lopsided(1.8), published("pang-sun-2016", 1), {
      solverTolerance: 1e-8,
    }),
    zhangRow(3, vanishing(1.3), "spline"),
    zhangRow(1, uniform),
    zhangRow(2, vanishing(1.3)),
  ];
  return [{ id: "fractional-baselines", title: "The papers' slow comparisons", columns: COLUMNS, rows }];
}
