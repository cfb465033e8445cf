// npm run bench [-- [--write] suite…]
//
// Each file of suites/ exports a function that returns tables: { id, title, columns, rows }. They are
// printed, and with --write each replaces the block between `<!-- bench:id -->` and `<!-- /bench -->`
// in docs/. Every suite has a process of its own, so that none warms up or fills memory for another.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { toMarkdown, writeToDocs } from "./support/tables.js";

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const asked = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const suites = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.js$/, ""));

const unknown = asked.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`No suite is called ${unknown.join(", ")}. The suites are: ${suites.join(", ")}`);
  process.exit(2);
}

if (asked.length === 1) {
  const { default: measure } = await import(`./suites/${asked[0]}.js`);
  const machine = `${cpus()[0].model.trim()}, Node ${process.versions.node}`;
  for (const table of await measure()) {
    console.log(`\n## ${table.title}\n\n${toMarkdown(table)}`);
    if (flags.includes("--write")) writeToDocs(table, `From \`npm run bench -- ${asked[0]}\` on ${machine}.`);
  }
} else {
  for (const name of asked.length > 0 ? asked : suites) {
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...flags, name], { stdio: "inherit" });
  }
}
