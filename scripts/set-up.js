// Makes a checkout ready to run: installs the locked packages if they are missing, and builds.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const run = (command) => execSync(command, { stdio: "inherit" });

if (!existsSync("node_modules/assemblyscript")) run("npm ci --include=dev --ignore-scripts");
run("npm run --silent build");
