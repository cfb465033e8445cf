// Runs a Cloudflare Worker on this machine, for the example and the tests.
import { copyFileSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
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

/** Starts a bundle in workerd, on the loopback address only. `options` are further ones of Miniflare. */
export function startWorkerd(folder, options = {}) {
  return new Miniflare({
    modules: true,
    modulesRoot: folder,
    scriptPath: join(folder, "index.js"),
    modulesRules: [{ type: "CompiledWasm", include: ["**/*.wasm"] }],
    compatibilityDate: "2026-04-01",
    host: "127.0.0.1",
    cf: false,
    ...options,
  });
}
