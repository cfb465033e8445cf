import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { compiledModule } from "../../src/wasm/module.js";

afterEach(() => {
  vi.unstubAllGlobals();
});

test("decodes the kernels in a runtime that has no Buffer", () => {
  const built = new WebAssembly.Module(readFileSync(new URL("../../build/kernels.wasm", import.meta.url)));
  vi.stubGlobal("Buffer", undefined);
  expect(WebAssembly.Module.exports(compiledModule())).toEqual(WebAssembly.Module.exports(built));
});
