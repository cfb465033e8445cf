import module from "./kernels.wasm";

/** The kernels, as workerd compiled them when the Worker was loaded. */
export function compiledModule(): WebAssembly.Module {
  return module;
}
