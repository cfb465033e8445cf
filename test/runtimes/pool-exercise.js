import { barrier, fingerprint, heston, mixedJobs, serially } from "./problems.js";

/** Its solves take long enough to be shared. */
export const CONTOUR = { method: "parabola", intervals: 60 };
/** It would take minutes. */
export const ENDLESS = { method: "craig-sneyd", intervals: 100, steps: 1e6 };

/** What each runtime does with a pool. The answers go back to the test as JSON. */
export async function exercisePool({ parallel, ...library }) {
  const pool = parallel.createPool({ workers: 2 });
  const jobs = mixedJobs(library);
  const outcomes = await pool.batch(jobs);
  const expected = serially(library, jobs);
  const contour = await pool.price(heston, CONTOUR);

  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort();
  const aborted = await pool
    .price(heston, { ...ENDLESS, signal: controller.signal, onProgress })
    .catch((e) => e);
  const afterwards = await pool.price(barrier(100));
  const { workers } = pool;
  await pool.close();
  return {
    workers,
    differing: jobs
      .filter((_, k) => fingerprint(outcomes[k]) !== fingerprint(expected[k]))
      .map((job) => job.call),
    contour: fingerprint(contour) === fingerprint(library.finance.price(heston, CONTOUR)),
    aborted: aborted instanceof library.main.AbortError,
    afterwards: afterwards.price === library.finance.price(barrier(100)).price,
  };
}
