// The one wasm module. Kernels take pointers and lengths and allocate nothing: src/wasm owns the memory.
// A few exports are called by other kernels only. Exported, they stay functions of their own, which the runtime can
// optimise during a long first call.
export * from "./fft/index";
export * from "./finance/index";
export * from "./formula/index";
export * from "./fractional/index";
export * from "./inversion/index";
export * from "./linalg/index";
export * from "./pde/index";
export * from "./probability/index";

/** The first address after the module's static data. */
export function heapBase(): usize {
  return __heap_base;
}
