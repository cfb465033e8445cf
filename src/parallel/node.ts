/** `bromwich/parallel` for Node. Its types are those of index.ts. */
import { nodePlatform } from "./node/platform.js";
import { poolOn } from "./pool.js";
import type { Pool, PoolSettings } from "./types.js";

export function createPool(settings: PoolSettings = {}): Pool {
  return poolOn(nodePlatform(), settings);
}
