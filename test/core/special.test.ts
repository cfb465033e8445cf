// Expected values from mpmath.
import { expect, it } from "vitest";
import { erfc, erfcx, loggamma } from "../../src/core/special.js";
import { expectRelative } from "../support/numbers.js";

it.each([
  [-3.3, 1.9999969422902035],
  [-0.2, 1.2227025892104784],
  [1e-9, 0.9999999988716208],
  [0.7, 0.32219880616258156],
  [2.9, 4.109787809945886e-5],
  [6.2, 1.816675617238127e-18],
  [13.7, 1.2613158337408749e-83],
  [26.1, 3.081217493314593e-298],
])("gives erfc(%d) to full relative accuracy", (x, value) => expectRelative(erfc(x), value, 1e-15));

it.each([
  [-20.3, 1.859700651326472e179],
  [0.4, 0.6707877852947615],
  [7.7, 0.07266847750186703],
  [100000.0, 5.6418958351954685e-6],
  [1000000000000.0, 5.641895835477563e-13],
])("gives erfcx(%d)", (x, value) => expectRelative(erfcx(x), value, 1e-15));

it.each([
  [-4.5, -2.813084081769316],
  [1e-30, 69.07755278982137],
  [0.3, 1.0957979948180756],
  [1.0001, -5.771334222047127e-5],
  [1.9999, -4.227520877215346e-5],
  [2.6, 0.35741186354897986],
  [4.2, 2.04855563696059],
  [171.5, 709.1431630309282],
  [1000000000000000.0, 3.3538776394910668e16],
])("gives loggamma(%d)", (x, value) => expectRelative(loggamma(x), value, 4e-15));

it("gives the limits", () => {
  expect([-Infinity, -1e200, 0, 30, 1e200, Infinity].map(erfc)).toEqual([2, 2, 1, 0, 0, 0]);
  expect([erfcx(Infinity), erfcx(-30), loggamma(1), loggamma(0)]).toEqual([0, Infinity, 0, Infinity]);
});
