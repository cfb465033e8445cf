import { copyFile } from "node:fs/promises";
import { resolve } from "node:path";
import { defineConfig, type Options } from "tsup";

const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;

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
  // V8 reads pure ASCII faster, and esbuild leaves comments and patterns as they are.
  plugins: [{ name: "ascii", renderChunk: (code) => ({ code: code.replace(/[\u0080-\uffff]/g, escaped) }) }],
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
  { ...shared, format: ["esm", "cjs"], dts: !env?.QUICK, clean: ["!workerd/**"] },
  workerd,
]);
