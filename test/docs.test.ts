// Runs every ```js block of the README and docs/. A line `expression; // => value` is an assertion:
// a number must agree to the digits shown, and so must each number of an array; the rest is JSON.
import { readdirSync, readFileSync } from "node:fs";
import * as main from "bromwich";
import * as finance from "bromwich/finance";
import * as fractional from "bromwich/fractional";
import * as linalg from "bromwich/linalg";
import * as parallel from "bromwich/parallel";
import * as pde from "bromwich/pde";
import * as probability from "bromwich/probability";
import { describe, expect, it } from "vitest";
import { expectWithin } from "./support/numbers.js";

const modules = {
  bromwich: main,
  "bromwich/finance": finance,
  "bromwich/fractional": fractional,
  "bromwich/linalg": linalg,
  "bromwich/parallel": parallel,
  "bromwich/pde": pde,
  "bromwich/probability": probability,
};

function check(actual, shown: string) {
  const number = /^-?\d+(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(shown);
  if (number) {
    const lastPlace = 10 ** (Number(number[2] ?? 0) - (number[1] ?? "").length);
    // A whole number stands for itself, not for everything that rounds to it.
    expectWithin(actual, Number(shown), number[1] || number[2] ? 0.501 * lastPlace : 1e-9);
  } else if (/^\[[-\d]/.test(shown)) {
    const entries = shown.slice(1, -1).split(/,\s*/);
    expect(actual.length).toBe(entries.length);
    for (const [k, entry] of entries.entries()) check(actual[k], entry);
  } else {
    expect(actual).toEqual(JSON.parse(shown));
  }
}

function run(example: string) {
  const body = example
    .replace(/^import (\{[^}]*\}) from ("[^"]+");/gm, "const $1 = modules[$2];")
    .replace(/^( *)(.+); +\/\/ => (.+)$/gm, (_, indent, code, shown) => {
      return `${indent}check(${code}, ${JSON.stringify(shown)});`;
    });
  expect.hasAssertions();
  return new Function("modules", "check", `return (async () => {${body}})();`)(modules, check);
}

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
for (const page of pages.filter((name) => name.endsWith(".md"))) {
  const examples = [...readFileSync(page, "utf8").matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1]);
  if (examples.length === 0) continue;
  describe(page, () => {
    for (const [k, example] of examples.entries())
      it(`example ${k + 1} gives what it shows`, () => run(example));
  });
}
