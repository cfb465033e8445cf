import { copyFileSync, mkdtempSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { Miniflare } from "miniflare";

/**
 * Bundles a Worker as wrangler does by default: its conditions, no minifying, and wasm as a file beside it.
 * Imports are resolved from `project`. Returns the bundle's folder, a new one inside `parent`.
 */
export async function bundleWorker(project, source, parent = project) {
  const folder = mkdtempSync(join(parent, "worker-"));
  await build({
    stdin: { contents: source, resolveDir: project },
    absWorkingDir: project,
    outfile: join(folder, "index.js"),
    bundle: true,
    format: "esm",
    target: "es2022",
    conditions: ["workerd", "worker", "browser"],
    keepNames: true,
    plugins: [
      {
        name: "wasm-file",
        setup(plugin) {
          plugin.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
            copyFileSync(join(resolveDir, path), join(folder, basename(path)));
            return { path: `./${basename(path)}`, external: true };
          });
        },
      },
    ],
  });
  return folder;
}

/** The bytes that a bundle uploads. */
export function gzippedSizes(folder) {
  const sizeOf = (file) => gzipSync(readFileSync(join(folder, file))).length;
  return { script: sizeOf("index.js"), wasm: sizeOf("kernels.wasm") };
}

/** Starts the bundled Worker in workerd, and returns the JSON of its answer to one request. */
export async function runInWorkerd(folder) {
  const worker = new Miniflare({
    modules: true,
    modulesRoot: folder,
    scriptPath: join(folder, "index.js"),
    modulesRules: [{ type: "CompiledWasm", include: ["**/*.wasm"] }],
    compatibilityDate: "2026-04-01",
    host: "127.0.0.1",
    cf: false,
  });
  try {
    return await (await worker.dispatchFetch("http://localhost/")).json();
  } finally {
    await worker.dispose();
  }
}
