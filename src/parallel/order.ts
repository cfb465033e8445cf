import { AbortError, BromwichError } from "../core/errors.js";
import type { Progress, ProgressSettings } from "../core/progress.js";
import { onAbort } from "./abort.js";
import type { Reply, Request } from "./messages.js";

/** A request fails once it has been alone on this many workers when they died. */
const MOST_DEATHS = 3;
const LONGEST_CHUNK = 256;

/** The requests that one of the user's calls has to have answered, and how far they have come. */
export class Order {
  /** The replies, in the order of the requests. It rejects on an abort, or if `onProgress` throws. */
  readonly replies: Promise<Reply[]>;
  /** The indices of the requests that wait for a worker, and of those that must run in line. The next is the last. */
  readonly postable: number[] = [];
  readonly local: number[] = [];
  /** Whether anyone cares for reports. */
  readonly isWatched: boolean;
  isOver = false;
  private readonly answers: Reply[];
  private readonly fractions: Float64Array;
  private readonly deaths = new Map<number, number>();
  private unanswered: number;
  private done = 0;
  /** It starts at 1, and doubles as long as whole chunks are answered in time. */
  private chunkLength = 1;
  private resolve!: (replies: Reply[]) => void;
  private reject!: (reason: unknown) => void;

  /** @param requests At least one. */
  constructor(
    readonly requests: readonly Request[],
    private readonly progress: Progress,
    { onProgress, signal }: ProgressSettings,
  ) {
    this.isWatched = onProgress !== undefined || signal !== undefined;
    this.answers = new Array(requests.length);
    this.fractions = new Float64Array(requests.length);
    this.unanswered = requests.length;
    for (let k = requests.length - 1; k >= 0; k--) (requests[k].packed ? this.postable : this.local).push(k);
    this.replies = new Promise<Reply[]>((resolve, reject) => {
      [this.resolve, this.reject] = [resolve, reject];
    }).finally(() => forget());
    const forget = onAbort(signal, () => this.fail(new AbortError(signal?.reason)));
  }

  /** Takes the next chunk from a `queue` that so many `takers` share. Chunks shrink as the queue runs out. */
  take(queue: number[], takers: number): number[] {
    const most = Math.min(this.chunkLength, Math.ceil(queue.length / (2 * takers - 1)));
    const next = queue.slice(-most).reverse();
    const suspect = next.findIndex((index) => this.deaths.has(index));
    const chunk = suspect < 0 ? next : next.slice(0, Math.max(1, suspect));
    queue.length -= chunk.length;
    return chunk;
  }

  /** Records the replies to the first of a chunk, and puts the rest back. */
  settle(chunk: readonly number[], replies: readonly Reply[], queue: number[]): void {
    this.chunkLength = Math.min(LONGEST_CHUNK, 2 * replies.length);
    queue.push(...chunk.slice(replies.length).reverse());
    for (const [k, reply] of replies.entries()) {
      this.answers[chunk[k]] = reply;
      if (reply.status !== "paused") this.advance(chunk[k], 1);
    }
    this.unanswered -= replies.length;
    if (this.unanswered > 0) this.tell();
    else {
      this.isOver = true;
      this.resolve(this.answers);
    }
  }

  /** Puts back a chunk whose worker has died. Each of its requests goes alone from now on, to find the culprit. */
  lose(chunk: readonly number[], cause: unknown): void {
    for (const index of chunk)
      this.deaths.set(index, (this.deaths.get(index) ?? 0) + Number(chunk.length === 1));
    const isCulprit = this.deaths.get(chunk[0]) === MOST_DEATHS;
    if (isCulprit) this.settle(chunk, [{ status: "rejected", reason: died(cause) }], this.postable);
    else this.postable.push(...[...chunk].reverse());
  }

  report(index: number, fraction: number): void {
    this.advance(index, fraction);
    this.tell();
  }

  fail(reason: unknown): void {
    this.isOver = true;
    this.reject(reason);
  }

  private advance(index: number, fraction: number): void {
    this.done += Math.max(0, fraction - this.fractions[index]);
    this.fractions[index] = Math.max(fraction, this.fractions[index]);
  }

  private tell(): void {
    try {
      if (!this.isOver) this.progress(this.done / this.requests.length);
    } catch (error) {
      this.fail(error);
    }
  }
}

function died(cause: unknown): BromwichError {
  const message = `${MOST_DEATHS} workers in turn died on this problem (${cause}); it may need more memory than a worker has`;
  return new BromwichError("WORKER_DIED", message, { cause });
}
