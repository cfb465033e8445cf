import { instantiateSync } from "@assemblyscript/loader";
import type { Kernels } from "../../build/kernel-types.js";
import { BromwichError } from "../core/errors.js";
import { compiledModule } from "./module.js";

let loaded: Kernels | undefined;

/** The exports of assembly/index.ts. The first call instantiates the module. */
export function kernels(): Kernels {
  loaded ??= load();
  return loaded;
}

function load(): Kernels {
  try {
    // The raw exports: the loader's wrappers only serve managed objects, which no kernel takes.
    return instantiateSync(compiledModule(), {}).instance.exports as unknown as Kernels;
  } catch (cause) {
    throw new BromwichError(
      "WASM_UNAVAILABLE",
      `bromwich could not load its WebAssembly kernels (${cause}). It needs WebAssembly with SIMD; ` +
        "a page's content security policy must allow 'wasm-unsafe-eval', " +
        'and a Worker must be bundled with the "workerd" export condition.',
      { cause },
    );
  }
}
