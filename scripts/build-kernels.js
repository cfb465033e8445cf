// Compiles assembly/ to build/kernels.wasm, and writes the two modules that src/wasm imports: the
// bytes as base64, and the types of the exports. Does nothing if no source has changed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMP = "build/kernels.hash";

function hashOfSources() {
  const kernels = readdirSync("assembly", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const files = [
    ...kernels.sort().map((name) => `assembly/${name}`),
    "asconfig.json",
    "scripts/build-kernels.js",
  ];
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/** Turns the compiler's declarations into one interface. A wasm `bool` reaches JavaScript as 0 or 1. */
function kernelTypes(declarations) {
  const methods = [...declarations.matchAll(/export function (.*);/g)].map(
    ([, signature]) => `  ${signature.replace(/\): boolean$/, "): number")};`,
  );
  return `export interface Kernels {\n  memory: WebAssembly.Memory;\n${methods.join("\n")}\n}\n`;
}

/** The names that two folders export. Under `export *` one would silently take the place of the other. */
function clashingNames() {
  const names = readdirSync("assembly", { recursive: true })
    .filter((name) => /[\\/]index\.ts$/.test(name))
    .flatMap((name) => [...new Set(readFileSync(`assembly/${name}`, "utf8").match(/\w+(?=\s*[,}])/g))]);
  return names.filter((name, k) => names.indexOf(name) !== k);
}

const hash = hashOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== hash) {
  const clashes = clashingNames();
  if (clashes.length > 0) throw new Error(`Two kernels have the same name: ${clashes.join(", ")}`);
  const { main } = await import("assemblyscript/asc");
  const { error } = await main([], { stdout: process.stderr, stderr: process.stderr });
  if (error) process.exit(1);

  const bytes = readFileSync("build/kernels.wasm");
  writeFileSync("build/kernel-bytes.ts", `export const base64: string = "${bytes.toString("base64")}";\n`);
  writeFileSync("build/kernel-types.ts", kernelTypes(readFileSync("build/kernels.d.ts", "utf8")));
  writeFileSync(STAMP, hash);
  console.error(`kernels.wasm: ${bytes.length} bytes, ${gzipSync(bytes).length} gzipped`);
}
