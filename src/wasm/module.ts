import { base64 } from "../../build/kernel-bytes.js";

type Bytes = Uint8Array<ArrayBuffer>;

/** The decoders that some runtimes have. They are native, and a loop is slow while it is still interpreted. */
interface Decoders {
  readonly Uint8Array: { fromBase64?(text: string): Bytes };
  readonly Buffer?: { from(text: string, encoding: "base64"): Bytes };
}

/** Compiles the embedded kernels. The workerd build replaces this file with module.workerd.ts. */
export function compiledModule(): WebAssembly.Module {
  const native = globalThis as unknown as Decoders;
  return new WebAssembly.Module(
    native.Uint8Array.fromBase64?.(base64) ?? native.Buffer?.from(base64, "base64") ?? decode(base64),
  );
}

function decode(encoded: string): Bytes {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
