import { integer, invalid, knownKeys, oneOf, withinLimit } from "../core/checks.js";
import { BromwichError } from "../core/errors.js";
import { type Progress, type ProgressSettings, progressOf } from "../core/progress.js";
import { type CallName, callNames, hasContour, placeOfSettings } from "./calls.js";
import type { Platform, Reply, Request } from "./messages.js";
import { Order } from "./order.js";
import { type Copies, isLiteral, pack, snapshot, UNPOSTABLE } from "./parcel.js";
import { Scheduler } from "./scheduler.js";
import type { Journal } from "./share.js";
import type { Pool, PoolSettings } from "./types.js";

const MOST_WORKERS = 256;
const MOST_JOBS = 1_000_000;

/** Has requests answered, under the progress and the signal of one of the user's calls. */
type Ask = (requests: readonly Request[]) => Promise<Reply[]>;

/** A pool on the workers of `platform`, or in line if there is none. */
export function poolOn(platform: Platform | undefined, settings: PoolSettings): Pool {
  const { workers = Math.min(platform?.cores ?? 0, MOST_WORKERS) } = knownKeys("settings", settings, [
    "workers",
  ]);
  integer("settings.workers", workers, 0, MOST_WORKERS);
  const runner = new Runner(new Scheduler(platform, platform ? workers : 0));
  const twins = callNames().map((call) => [call, (...args: unknown[]) => runner.call(call, args)]);
  return Object.freeze({
    ...Object.fromEntries(twins),
    get workers(): number {
      return runner.scheduler.limit;
    },
    batch: (jobs: unknown, controls: ProgressSettings = {}) => runner.batch(jobs, controls),
    close: () => runner.close(),
  });
}

class Runner {
  private readonly pending = new Set<Promise<unknown>>();
  /** How many workers the pending calls could keep busy without sharing any call. */
  private demand = 0;
  private closing: Promise<void> | undefined;

  constructor(readonly scheduler: Scheduler) {}

  async call(call: CallName, given: readonly unknown[]): Promise<unknown> {
    const [args, controls] = withoutControls(call, given);
    const request = requestFor(call, args, new Map(), new Map());
    return this.supervise(controls, 1, async (ask) => {
      const isShared = request.packed && hasContour(call, request.args);
      const reply = isShared ? await this.together(request, ask) : (await ask([request]))[0];
      if (reply.status === "rejected") throw reply.reason;
      return (reply as PromiseFulfilledResult<unknown>).value;
    });
  }

  async batch(jobs: unknown, controls: ProgressSettings): Promise<Reply[]> {
    if (!Array.isArray(jobs)) throw invalid("jobs", "an array of { call, args }", jobs);
    withinLimit("the length of jobs", jobs.length, MOST_JOBS);
    knownKeys("settings", controls, ["onProgress", "signal"]);
    const read = readJobs(jobs);
    const requests = read.filter((entry) => "call" in entry);
    return this.supervise(controls, requests.length, async (ask) => {
      const replies = (requests.length > 0 ? await ask(requests) : []).values();
      return read.map((entry) => ("call" in entry ? (replies.next().value as Reply) : entry));
    });
  }

  close(): Promise<void> {
    this.closing ??= Promise.allSettled(this.pending).then(() => this.scheduler.stop());
    return this.closing;
  }

  private async supervise<Result>(
    controls: ProgressSettings,
    demand: number,
    work: (ask: Ask) => Promise<Result>,
  ): Promise<Result> {
    if (this.closing) throw new BromwichError("POOL_CLOSED", "the pool has been closed; make another");
    const progress: Progress = progressOf(controls);
    this.demand += demand;
    // The work starts a moment later, when the demand of calls made together is known.
    const running = Promise.resolve().then(() =>
      work((requests) => {
        const order = new Order(requests, progress, controls);
        this.scheduler.submit(order);
        return order.replies;
      }),
    );
    this.pending.add(running);
    try {
      const result = await running;
      progress(1);
      return result;
    } finally {
      this.pending.delete(running);
      this.demand -= demand;
    }
  }

  /** Has the call made, again and again, by all the workers that can be spared, until one gets to its end. */
  private async together(request: Request, ask: Ask): Promise<Reply> {
    const journal: Journal = new Map();
    for (;;) {
      const count = Math.max(1, Math.floor(this.scheduler.limit / this.demand));
      const shares = Array.from({ length: count }, (_, index) => ({ index, count, journal }));
      for (const reply of await ask(shares.map((share) => ({ ...request, share })))) {
        if (reply.status !== "paused") return reply;
        for (const [key, finding] of reply.found) journal.set(key, finding);
      }
    }
  }
}

/** Parts `onProgress` and `signal`, which stay on this thread, from the other settings. */
function withoutControls(call: CallName, given: readonly unknown[]): [unknown[], ProgressSettings] {
  const args = [...given];
  const place = placeOfSettings(call);
  const settings = args[place];
  if (!isLiteral(settings)) return [args, {}];
  const { onProgress, signal, ...others } = settings;
  args[place] = others;
  return [args, { onProgress, signal } as ProgressSettings];
}

/** It copies the arguments, so that the user may change them as soon as the call has returned its promise. */
function requestFor(call: CallName, args: readonly unknown[], packed: Copies, kept: Copies): Request {
  const copy = pack(args, packed);
  if (copy !== UNPOSTABLE) return { call, args: copy as unknown[], packed: true };
  return { call, args: snapshot(args, kept) as unknown[], packed: false };
}

/** A request for each job, or the outcome of one that is malformed. */
function readJobs(jobs: readonly unknown[]): (Request | PromiseRejectedResult)[] {
  const names = callNames();
  const [packed, kept]: Copies[] = [new Map(), new Map()];
  return Array.from(jobs, (job, k) => {
    try {
      const { call, args } = knownKeys(`jobs[${k}]`, job as Record<string, unknown>, ["call", "args"]);
      const name = oneOf(`jobs[${k}].call`, call, names);
      if (!Array.isArray(args) || args.length > placeOfSettings(name) + 1)
        throw invalid(`jobs[${k}].args`, `an array of the arguments of ${name}`, args);
      return requestFor(name, args, packed, kept);
    } catch (reason) {
      return { status: "rejected", reason };
    }
  });
}
