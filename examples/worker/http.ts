/** JSON in and out. */

/** A refusal that is about the request itself, and not about the problem in it. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: HeadersInit = {},
  ) {
    super(message);
  }
}

/** Counts the bytes as they come, since a chunked body has no Content-Length. */
async function readText({ body }: Request, limit: number): Promise<string> {
  if (body === null) return "";
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > limit) throw new HttpError(413, "BODY_TOO_LARGE", `the body must be at most ${limit} bytes`);
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

/** The body, which must be JSON of at most `limit` bytes. */
export async function readJson(request: Request, limit: number): Promise<unknown> {
  const text = await readText(request, limit);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, "INVALID_JSON", `the body must be JSON: ${(error as SyntaxError).message}`);
  }
}

/** Left alone, an infinite error would become null, which a client's `error < 1e-8` takes for zero. */
function toJsonValue(_key: string, value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** `value` as JSON, with typed arrays as arrays, and "NaN", "Infinity" and "-Infinity" as strings. */
export function jsonResponse(value: unknown, status = 200, headers: HeadersInit = {}): Response {
  const response = new Response(`${JSON.stringify(value, toJsonValue)}\n`, { status, headers });
  response.headers.set("content-type", "application/json");
  response.headers.set("x-content-type-options", "nosniff");
  return response;
}
