import { Scratch } from "../../src/wasm/scratch.js";

/** What a call may take and still count as quick: blocks of wasm memory, and the bytes of any one. */
const [MOST_BLOCKS, MOST_BYTES] = [2e6, 2 ** 26];

/** Runs `job`, and stops it with a plain `Error` if it does too much. No clock is read, so the verdict never varies. */
export async function withBoundedWork<T>(job: () => T | Promise<T>): Promise<T> {
  const { bytes } = Scratch.prototype;
  let blocks = 0;
  Scratch.prototype.bytes = function (count) {
    if (++blocks > MOST_BLOCKS || !(count <= MOST_BYTES))
      throw new Error(`block ${blocks} has ${count} bytes`);
    return bytes.call(this, count);
  };
  try {
    return await job();
  } finally {
    Scratch.prototype.bytes = bytes;
  }
}
