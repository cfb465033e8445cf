import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Bench } from "tinybench";

/** The median seconds that one call of `job` takes, after a warm-up, over at least `runs` calls. */
export function timeOf(job, { milliseconds = 400, runs = 5 } = {}) {
  const bench = new Bench({
    time: milliseconds,
    iterations: runs,
    warmupTime: milliseconds / 2,
    warmupIterations: 1,
    throws: true,
  });
  const [task] = bench.add("job", job, { async: false }).runSync();
  return task.result.latency.p50 / 1000;
}

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

/**
 * Runs bench/peers/`script` on one thread, under the first Python that has `module`. It gets `input` as
 * JSON on standard input and prints JSON. Returns undefined if no Python has the module.
 */
export function runPeer(script, module, input = {}) {
  const python = [process.env.PYTHON, "python3", "/usr/bin/python3"].find(
    (command) => command && spawnSync(command, ["-c", `import ${module}`]).status === 0,
  );
  if (python === undefined) return undefined;
  // These two would hold OpenBLAS to an older, slower kernel than the one it picks for itself.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const options = { input: JSON.stringify(input), env: { ...env, ...ONE_THREAD }, maxBuffer: 2 ** 30 };
  return JSON.parse(execFileSync(python, [path], options));
}

/** Runs the module `source` in a new Node process. Returns its peak resident megabytes, its seconds, and its `globalThis.figures`. */
export function footprintOf(source) {
  const report = `console.log(JSON.stringify({
    megabytes: process.resourceUsage().maxRSS / 1024, seconds: performance.now() / 1000, figures: globalThis.figures }));`;
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", `${source}\n${report}`], { cwd }),
  );
}
