// Known laws from the bulk to tails of 1e-25 and beyond. test/generators/distributions.py writes the table.
import { formula } from "bromwich";
import { distribution } from "bromwich/probability";
import { describe, expect, it } from "vitest";
import { expectRelative, expectWithin } from "../support/numbers.js";
import laws from "./laws.json";

const VARIABLES = { laplace: "s", characteristic: "u", generating: "z" };
/** The parameters of a formula are rounded, which the table does not know. */
const PARAMETER_ROUNDING = 3e-13;

const cases = laws.flatMap((law) =>
  law.problems.map((problem) => {
    const [kind, text] = Object.entries(problem)[0];
    return { ...law, kind, text };
  }),
);

function* results(problem, { rows, isLattice }) {
  const law = distribution(problem);
  for (const [x, ...exact] of rows) {
    for (const [k, name] of [isLattice ? "pmf" : "pdf", "cdf", "survival"].entries()) {
      yield { x, exact: exact[k], ...law[name](x) };
    }
  }
}

describe.each(cases)("$name from $text", (law) => {
  it("converges with six digits or more, and within its error", () => {
    for (const { x, exact, value, error, converged } of results({ [law.kind]: law.text }, law)) {
      expectWithin(value, exact, error + PARAMETER_ROUNDING * exact);

      expect(converged, `at ${x}`).toBe(true);
      expectRelative(value, exact, 1e-6);
    }
  });
});

// One form of each law is enough, and the slowest are left out.
const asCallbacks = cases.filter(
  ({ name }, k) => name !== cases[k - 1]?.name && !/triangle|10000|Sibuya/.test(name),
);

it.each(asCallbacks)("$name from $text is honest as a callback", (law) => {
  const compiled = formula(law.text, { variables: [VARIABLES[law.kind]] });
  for (const { exact, value, error, converged, warnings } of results(
    { [law.kind]: (z) => compiled(z) },
    law,
  )) {
    expectWithin(value, exact, error + PARAMETER_ROUNDING * exact);
    if (converged) expectRelative(value, exact, 1e-6);
    else expect(warnings).not.toEqual([]);
  }
});
