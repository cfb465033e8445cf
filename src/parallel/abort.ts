import type { ProgressSettings } from "../core/progress.js";

/** A signal gets one listener for all its calls, since Node warns of a leak at the eleventh. */
const watchers = /* @__PURE__ */ new WeakMap<object, Set<() => void>>();

/**
 * Calls `abort` when the signal is aborted, until the function returned is called. A signal that is only an object
 * with `aborted` has no events, and is read at each report instead.
 */
export function onAbort(signal: ProgressSettings["signal"], abort: () => void): () => void {
  if (signal === undefined) return () => {};
  if (signal.aborted) abort();
  const all = watchers.get(signal) ?? watch(signal);
  all.add(abort);
  return () => all.delete(abort);
}

function watch(signal: object & Partial<EventTarget>): Set<() => void> {
  const all = new Set<() => void>();
  watchers.set(signal, all);
  signal.addEventListener?.("abort", () => {
    for (const abort of all) abort();
  });
  return all;
}
