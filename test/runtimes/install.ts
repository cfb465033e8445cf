import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Packs the built library and installs the tarball into a new project outside the checkout. */
export function installTarball() {
  const project = mkdtempSync(join(tmpdir(), "bromwich-"));
  const npm = (cwd: string, ...args: string[]) =>
    execFileSync("npm", [...args, "--ignore-scripts", "--silent"], {
      cwd,
      shell: process.platform === "win32",
    });
  npm(process.cwd(), "pack", "--pack-destination", project);
  const [tarball] = readdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  npm(project, "install", "--offline", `./${tarball}`);
  copyFileSync("test/runtimes/exercise.js", join(project, "exercise.js"));
  return { project, remove: () => rmSync(project, { recursive: true, force: true }) };
}
