import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { startWorkerd } from "../../scripts/workerd.js";

export { bundleWorker } from "../../scripts/workerd.js";

/** The bytes that a bundle uploads. */
export function gzippedSizes(folder) {
  const sizeOf = (file) => gzipSync(readFileSync(join(folder, file))).length;
  return { script: sizeOf("index.js"), wasm: sizeOf("kernels.wasm") };
}

/** Starts the bundled Worker in workerd, and returns the JSON of its answer to one request. */
export async function runInWorkerd(folder) {
  const worker = startWorkerd(folder);
  try {
    return await (await worker.dispatchFetch("http://localhost/")).json();
  } finally {
    await worker.dispose();
  }
}
