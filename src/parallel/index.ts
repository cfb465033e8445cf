/**
 * A pool of workers, for batches of problems and for the independent solves of a contour.
 *
 * @module bromwich/parallel
 */
// This is the entry for browsers. Node has node.ts in its place, and Cloudflare workerd.ts.
import { poolOn } from "./pool.js";
import type { Pool, PoolSettings } from "./types.js";
import { webPlatform } from "./web/platform.js";

export type { Job, JobOutcome, Pool, PoolSettings } from "./types.js";

/**
 * Makes a pool of worker threads in Node and of Web Workers in a browser. Where there are none it runs in line.
 * Its results equal those of the serial calls bit for bit.
 *
 * @example
 * const pool = createPool();
 * (await pool.invert("1/(s+1)", 1)).value; // 0.367879…
 * await pool.close();
 */
export function createPool(settings: PoolSettings = {}): Pool {
  return poolOn(webPlatform(), settings);
}
