import { createPool } from "bromwich/parallel";
import { type Call, call } from "./call.js";

const pool = createPool({ workers: 0 });
const WATCHED = { onProgress: () => {}, signal: { aborted: false } };

async function firstOf(jobs, settings) {
  const [outcome] = await pool.batch(jobs, settings);
  if (outcome?.status === "rejected") throw outcome.reason;
  return outcome?.value ?? [];
}

/** The calls of a pool: its own, and the twin of each of the `serial` calls that has one. */
export function poolCalls(serial: readonly Call[]): Call[] {
  const twins = Object.keys(pool).flatMap(
    (name) => serial.find(({ title, run }) => title.split(" ")[0] === name && run.name === name) ?? [],
  );
  return [
    call("createPool", (settings) => createPool(settings).invert("1/s", 1), { workers: 0 }),
    call("Pool.batch", firstOf, [{ call: "invert", args: ["1/s", [1], { tolerance: 1e-6 }] }], WATCHED),
    ...twins.map(({ run, args }) => call(`Pool.${run.name}`, pool[run.name], ...args)),
    ...["pdf", "pmf", "cdf", "survival", "quantile"].map((name) =>
      call(`Pool.${name}`, pool[name], { laplace: "1/(1 + s)" }, [0.5], { ...WATCHED, tolerance: 1e-6 }),
    ),
  ];
}
