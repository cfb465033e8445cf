import { copyFile } from "node:fs/promises";
import { resolve } from "node:path";
import { defineConfig, type Options } from "tsup";

const shared: Options = {
  entry: {
    index: "src/inversion/index.ts",
    probability: "src/probability/index.ts",
    linalg: "src/linalg/index.ts",
    pde: "src/pde/index.ts",
    fractional: "src/fractional/index.ts",
    finance: "src/finance/index.ts",
  },
  platform: "neutral",
  target: "es2022",
  // All subpaths of one format then share one wasm instance.
  splitting: true,
  // Drops the bare imports between chunks, which a user's bundler would warn about.
  treeshake: { moduleSideEffects: false },
  noExternal: ["@assemblyscript/loader"],
};

/** workerd refuses to compile bytes inside a request, so its build imports a `.wasm` file. */
const workerd: Options = {
  ...shared,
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
  { ...shared, format: env?.QUICK ? "esm" : ["esm", "cjs"], dts: !env?.QUICK, clean: ["!workerd/**"] },
  workerd,
]);
