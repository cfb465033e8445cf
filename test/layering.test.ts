import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

/** A folder may import from itself and from the rows below its own. */
const LAYERS = [
  ["parallel"],
  ["finance"],
  ["fractional"],
  ["pde"],
  ["probability"],
  ["inversion"],
  ["linalg"],
  ["contour", "formula"],
  ["wasm"],
  ["core"],
];

function sourcesIn(root: string) {
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => {
      const file = posix.join(root, name.replaceAll("\\", "/"));
      const text = readFileSync(file, "utf8");
      const specifiers = [
        ...text.matchAll(/^(?:import|export|\}) .*?from "([^"]+)";/gm),
        ...text.matchAll(/\bimport\("([^"]+)"\)/g),
      ].map((match) => match[1]);
      const imports = specifiers.map((to) => (to.startsWith(".") ? posix.join(posix.dirname(file), to) : to));
      return { file, text, imports };
    });
}

const sources = sourcesIn("src");
const folderOf = (file: string) => file.split("/")[1];
const rowOf = (file: string) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

function isAllowed(from: string, to: string) {
  if (to.startsWith("src/")) return folderOf(to) === folderOf(from) || rowOf(to) > rowOf(from);
  if (to.startsWith("assembly/scalar/")) return true;
  if (from.startsWith("src/parallel/node/")) return to.startsWith("node:") || to === "tinypool";
  return folderOf(from) === "wasm" && (to.startsWith("build/") || to === "@assemblyscript/loader");
}

it("places every source file in a layer", () => {
  expect(sources.map(({ file }) => file).filter((file) => rowOf(file) < 0)).toEqual([]);
});

it("has imports that point down the layers only", () => {
  const wrong = sources.flatMap(({ file, imports }) =>
    imports.filter((to) => !isAllowed(file, to)).map((to) => `${file} imports ${to}`),
  );
  expect(wrong).toEqual([]);
});

it("reaches Node's threads from Node's entry alone", () => {
  const isOfNode = (file: string) => file.startsWith("src/parallel/node");
  expect(sources.filter(({ file, imports }) => !isOfNode(file) && imports.some(isOfNode))).toEqual([]);
});

it("keeps the kernels free of imports from outside assembly/", () => {
  const imports = sourcesIn("assembly").flatMap((source) => source.imports);
  expect(imports.filter((to) => !to.startsWith("assembly/"))).toEqual([]);
});

it("generates no code at run time", () => {
  const offenders = sources.filter(({ text }) => /\beval\(|\bnew Function\b|\bimport\((?!")/.test(text));
  expect(offenders.map(({ file }) => file)).toEqual([]);
});
