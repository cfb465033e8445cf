/** A Cloudflare Worker that serves inversion and pricing as JSON. docs/examples.md describes the requests. */
import { BromwichError, FormulaError } from "bromwich";
import { HttpError, jsonResponse, readJson } from "./http.js";
import { serveInversion } from "./invert.js";
import { LIMITS } from "./limits.js";
import { servePrice } from "./price.js";

const SERVICES = new Map<string, (body: unknown) => unknown>([
  ["/invert", serveInversion],
  ["/price", servePrice],
]);

function requireMethod({ method }: Request, allowed: readonly string[]): void {
  if (allowed.includes(method)) return;
  const allow = allowed.join(", ");
  throw new HttpError(405, "METHOD_NOT_ALLOWED", `this path takes ${allow}; got ${method}`, { allow });
}

async function answer(request: Request): Promise<unknown> {
  const { pathname } = new URL(request.url);
  const paths = [...SERVICES.keys()];
  if (pathname === "/") {
    requireMethod(request, ["GET", "HEAD"]);
    return { paths, limits: LIMITS };
  }
  const serve = SERVICES.get(pathname);
  if (serve === undefined) throw new HttpError(404, "NOT_FOUND", `the paths are /, ${paths.join(", ")}`);
  requireMethod(request, ["POST"]);
  return serve(await readJson(request, LIMITS.bodyBytes));
}

function refusal(error: unknown): Response {
  if (error instanceof HttpError) {
    return jsonResponse({ code: error.code, message: error.message }, error.status, error.headers);
  }
  if (error instanceof BromwichError && error.code !== "WASM_UNAVAILABLE") {
    const position = error instanceof FormulaError ? error.position : undefined;
    return jsonResponse({ code: error.code, message: error.message, position }, 400);
  }
  console.error(error);
  return jsonResponse({ code: "INTERNAL", message: "the service failed; its log has the cause" }, 500);
}

export default {
  fetch: (request: Request): Promise<Response> => answer(request).then(jsonResponse).catch(refusal),
};
