import { instantiateSync } from "@assemblyscript/loader";
import type { Kernels } from "../../build/kernel-types.js";
import { BromwichError } from "../core/errors.js";
import { compiledModule } from "./module.js";

let compiled: WebAssembly.Module | undefined;
let loaded: Kernels | undefined;

/**
 * The exports of assembly/index.ts. The first call instantiates the module. They belong to one instance, which
 * may be replaced whenever the outermost `withScratch` ends, so never keep them past that.
 */
export function kernels(): Kernels {
  loaded ??= load();
  return loaded;
}

/** Leaves the instance and its memory to the garbage collector. The compiled code serves the next one. */
export function discardInstance(): void {
  loaded = undefined;
}

function load(): Kernels {
  try {
    compiled ??= compiledModule();
    // The raw exports: the loader's wrappers only serve managed objects, which no kernel takes.
    return instantiateSync(compiled, {}).instance.exports as unknown as Kernels;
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
