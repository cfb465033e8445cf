/** The script of a Web Worker. */
import { answerByPost } from "../answer.js";
import type { Reply, Request } from "../messages.js";

export type Note =
  | { readonly kind: "ready"; readonly lock?: string }
  | { readonly kind: "report"; readonly index: number; readonly fraction: number }
  | { readonly kind: "replies"; readonly replies: Reply[] };

const post: (note: Note) => void = (note) => postMessage(note);

/** No event tells a page that its worker has ended, but a lock that the worker holds for life comes free. */
async function holdLock(): Promise<void> {
  const lock = `bromwich ${crypto.randomUUID()}`;
  await navigator.locks.request(lock, () => new Promise(() => post({ kind: "ready", lock })));
}

addEventListener("message", ({ data }: MessageEvent<Request[]>) => {
  const replies = answerByPost(data, (index, fraction) => post({ kind: "report", index, fraction }));
  post({ kind: "replies", replies });
});

// Only a secure context has locks.
holdLock().catch(() => post({ kind: "ready" }));
