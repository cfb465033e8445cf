/** `bromwich/parallel` for Cloudflare, which has no workers. Its types are those of index.ts. */
import { poolOn } from "./pool.js";
import type { Pool, PoolSettings } from "./types.js";

export function createPool(settings: PoolSettings = {}): Pool {
  return poolOn(undefined, settings);
}
