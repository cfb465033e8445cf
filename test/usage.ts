// Not run: `npm run typecheck` holds these ways of calling the library to strict TypeScript.
import { formula, invert } from "bromwich";
import { type PricingProblem, price } from "bromwich/finance";
import { fractionalDiffusion, subdiffusion } from "bromwich/fractional";
import { createPool, type Job } from "bromwich/parallel";
import { evolve, type HeatProblem, heat } from "bromwich/pde";

export function callbacksNeedNoAnnotations(): void {
  invert((s) => s.add(1).inv(), 1);
  evolve({ matrix: [[-1]], initial: [0], forcing: (t) => [Math.sin(t)] }, 1);
  evolve({ matrix: [[-1]], initial: [0], forcing: { vector: [1], time: (t) => t } }, 1);
  heat({ domain: [0, 1], initial: (x) => x, boundary: { left: (x, t) => x + t } }, 1);
  subdiffusion({ order: 0.5, domain: [0, 1], source: (x, t) => x * t }, 1);
  fractionalDiffusion({ order: 1.5, domain: [0, 1], left: (x, t) => x + t }, 1);
}

export function problemsMayBeNamed(): Float64Array {
  const initial = formula("sin(pi*x)", { variables: ["x"] });
  const rod = { domain: [0, 1], initial, boundary: { type: "neumann" } } satisfies HeatProblem;
  return heat(rod, 1).values;
}

export async function batchesKnowTheirResults(book: PricingProblem[], times: number[]): Promise<number[]> {
  const pool = createPool();
  const prices = await pool.batch(book.map((problem) => ({ call: "price", args: [problem] })));
  const jobs = times.map((t) => ({ call: "invert", args: ["1/s", t] }) satisfies Job);
  const values = await pool.batch(jobs);
  return [
    price(book[0]).price,
    ...prices.map((outcome) => (outcome.status === "fulfilled" ? outcome.value.price : Number.NaN)),
    ...values.map((outcome) => (outcome.status === "fulfilled" ? outcome.value.value : Number.NaN)),
  ];
}
