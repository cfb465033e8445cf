import { copyFile } from "node:fs/promises";
import { resolve } from "node:path";
import { defineConfig, type Options } from "tsup";

const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;

const entries = {
  index: "src/inversion/index.ts",
  probability: "src/probability/index.ts",
  linalg: "src/linalg/index.ts",
  pde: "src/pde/index.ts",
  fractional: "src/fractional/index.ts",
  finance: "src/finance/index.ts",
  parallel: "src/parallel/index.ts",
};

/** As tsconfig.types.json has tsc write them. Bundling those is many times quicker than starting from the source. */
const declarations = Object.fromEntries(
  Object.entries(entries).map(([name, file]) => [name, `build/types/${file.replace(/ts$/, "d.ts")}`]),
);

/** Node's own `bromwich/parallel`, and the scripts of the workers, which the platforms find by these names. */
const pool = {
  "parallel.node": "src/parallel/node.ts",
  "parallel.node-worker": "src/parallel/node/worker.ts",
  "parallel.web-worker": "src/parallel/web/worker.ts",
};

const shared: Options = {
  platform: "neutral",
  target: "es2022",
  // All subpaths of one format then share one wasm instance.
  splitting: true,
  // Drops the bare imports between chunks, which a user's bundler would warn about.
  treeshake: { moduleSideEffects: false },
  // V8 reads pure ASCII faster, and esbuild leaves comments and patterns as they are.
  plugins: [{ name: "ascii", renderChunk: (code) => ({ code: code.replace(/[\u0080-\uffff]/g, escaped) }) }],
  noExternal: ["@assemblyscript/loader"],
};

/** workerd refuses to compile bytes inside a request, so its build imports a `.wasm` file. */
const workerd: Options = {
  ...shared,
  entry: { ...entries, parallel: "src/parallel/workerd.ts" },
  format: "esm",
  outDir: "dist/workerd",
  clean: true,
  // A Worker's size is limited, and wrangler does not minify unless asked.
  minify: true,
  esbuildPlugins: [
    {
      name: "import-wasm-file",
      setup(build) {
        build.onResolve({ filter: /\/module\.js$/ }, () => ({ path: resolve("src/wasm/module.workerd.ts") }));
        build.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path, external: true }));
      },
    },
  ],
  onSuccess: () => copyFile("build/kernels.wasm", "dist/workerd/kernels.wasm"),
};

// QUICK leaves out what the benchmarks do not need.
export default defineConfig(({ env }) => [
  {
    ...shared,
    entry: { ...entries, ...pool },
    format: ["esm", "cjs"],
    dts: !env?.QUICK && { entry: declarations },
    external: ["node:os"],
    removeNodeProtocol: false,
    clean: ["!workerd/**"],
  },
  workerd,
]);
