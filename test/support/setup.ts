import fc from "fast-check";
import { afterEach, expect } from "vitest";
import { heapUsed } from "../../src/wasm/heap.js";
import { idleBytes } from "../../src/wasm/resident.js";

// Set SEED to try other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1875) });

// Whatever a test did, and however it ended, only the cache may still hold wasm memory.
afterEach(() => expect(heapUsed() - idleBytes(), "bytes of wasm memory lost").toBe(0));
