import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = fileURLToPath(new URL("src", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^bromwich$/, replacement: `${source}/inversion/index.ts` },
      { find: /^bromwich\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // Files share one wasm instance, as a user's calls do; loading it once also saves most of the start-up.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
