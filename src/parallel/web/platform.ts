/** Web Workers. */
import type { Platform, Reply, Report, Thread } from "../messages.js";
import type { Note } from "./worker.js";

/** A worker that has not answered after this many milliseconds has failed to start. */
const START_TIME = 30_000;

export function webPlatform(): Platform | undefined {
  if (typeof Worker === "undefined") return undefined;
  return { cores: globalThis.navigator?.hardwareConcurrency || 2, start };
}

function start(onDeath: (cause: unknown) => void): Promise<Thread> {
  return new Promise((resolve, reject) => {
    // Bundlers find the worker's script only if this expression has just this form.
    const worker = new Worker(new URL("./parallel.web-worker.js", import.meta.url), { type: "module" });
    let running: { report: Report | undefined; resolve: (replies: Reply[]) => void } | undefined;
    const thread: Thread = {
      run: (requests, report) =>
        new Promise((resolve) => {
          running = { report, resolve };
          worker.postMessage(requests);
        }),
      stop: async () => worker.terminate(),
    };
    const die = (why: string): void => {
      clearTimeout(timer);
      worker.terminate();
      reject(new Error(why));
      onDeath(new Error(why));
    };
    const timer = setTimeout(() => die("the worker did not start"), START_TIME);
    worker.onerror = (event) => {
      event.preventDefault();
      die(event.message ?? "the worker could not be loaded");
    };
    worker.onmessageerror = () => die("a reply could not be read");
    worker.onmessage = ({ data: note }: MessageEvent<Note>) => {
      if (note.kind === "report") running?.report?.(note.index, note.fraction);
      else if (note.kind === "replies") running?.resolve(note.replies);
      else {
        clearTimeout(timer);
        if (note.lock) navigator.locks.request(note.lock, () => die("the worker has ended"));
        resolve(thread);
      }
    };
  });
}
