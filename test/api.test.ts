// The public API, as the built declarations give it. Users' programs depend on every line of the snapshot, so a
// change may only add to it or widen it. After such a change, run `npm test -- --update`.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";

const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, targets]) => targets.workerd)
  .map(([path, targets]) => ({ name: `bromwich${path.slice(1)}`, file: targets.workerd.types }));

function describeApi() {
  const options = {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
  };
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { ...options, noLib: true },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const reached = new Set<ts.Node>();

  function reach(symbol: ts.Symbol | undefined) {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      if (!statement.parent || !ts.isSourceFile(statement.parent) || reached.has(statement)) continue;
      reached.add(statement);
      visit(statement);
    }
  }

  function visit(node: ts.Node) {
    if (ts.isIdentifier(node)) reach(checker.getSymbolAtLocation(node));
    ts.forEachChild(node, visit);
  }

  const lists = entries.map(({ name, file }) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    exported.forEach(reach);
    const names = exported.map((symbol) => `  ${symbol.name}\n`).sort();
    return `${name} exports\n${names.join("")}`;
  });
  const nameOf = (node) => (node.name ?? node.declarationList.declarations[0].name).text;
  const declarations = [...reached]
    .sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en"))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
  return `${lists.join("\n")}\n${declarations.join("\n")}\n`;
}

it("matches the committed snapshot, and shows no wasm internals", async () => {
  const api = describeApi();
  expect(api).not.toMatch(/\b(Pointer|Scratch|Resident)\b/);
  await expect(api).toMatchFileSnapshot("api.snapshot.txt");
});
