import { base64 } from "../../build/kernel-bytes.js";

/** Compiles the embedded kernels. The workerd build replaces this file with module.workerd.ts. */
export function compiledModule(): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
