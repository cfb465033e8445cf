// Serves the Worker on this machine, in workerd. PORT picks the port; 0 takes any that is free.
import { readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { bundleWorker, startWorkerd } from "../../scripts/workerd.js";

const config = JSON.parse(readFileSync(new URL("wrangler.json", import.meta.url), "utf8"));
const here = fileURLToPath(new URL(".", import.meta.url));
const folder = await bundleWorker(here, `export { default } from "./${config.main}";`, tmpdir());
try {
  const port = Number(process.env.PORT ?? 8787);
  const url = await startWorkerd(folder, { port, compatibilityDate: config.compatibility_date }).ready;
  console.log(`The Worker is at ${url}. Try:

  curl ${url}invert -d '{ "transform": "exp(-sqrt(s))/s", "t": [1, 2] }'
`);
} finally {
  rmSync(folder, { recursive: true });
}
