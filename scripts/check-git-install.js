// Installs the last commit from its git URL into an empty project, and calls it. That install fetches the
// build tools and builds from nothing, which takes too long for `npm test`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const cwd = mkdtempSync(join(tmpdir(), "bromwich-git-"));
try {
  writeFileSync(join(cwd, "package.json"), "{}");
  execFileSync("npm", ["install", `git+${pathToFileURL(process.cwd())}`], { cwd, stdio: "inherit" });
  const call = 'require("bromwich").invert("1/(s+1)", 1).value';
  const value = Number(execFileSync(process.execPath, ["--print", `String(${call})`], { cwd }));
  assert.ok(Math.abs(value - 1 / Math.E) < 1e-12, `the installed package gave ${value}`);
  console.log("The install from a git URL works.");
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
