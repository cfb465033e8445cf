// What a Worker uploads when it imports one call.
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { bundleWorker, gzippedSizes } from "../../test/runtimes/worker.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const IMPORTS = [
  ["invert", "bromwich"],
  ["distribution", "bromwich/probability"],
  ["fft", "bromwich/linalg"],
  ["evolve", "bromwich/pde"],
  ["fractionalDiffusion", "bromwich/fractional"],
  ["price", "bromwich/finance"],
];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(0)} kB`;

export default async function measure() {
  const rows = [];
  for (const [name, entry] of IMPORTS) {
    const folder = await bundleWorker(
      ROOT,
      `import { ${name} } from "${entry}"; export default ${name};`,
      tmpdir(),
    );
    const { script, wasm } = gzippedSizes(folder);
    rmSync(folder, { recursive: true });
    rows.push([`\`${name}\``, kilobytes(script), kilobytes(wasm), kilobytes(script + wasm)]);
  }
  const columns = ["A Worker that imports", "JavaScript", "wasm", "Total, gzipped"];
  return [{ id: "size", title: "The size of a Worker", columns, rows }];
}
