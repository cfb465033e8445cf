/** Hands the chunks of orders to workers, starts workers as they are needed, and replaces those that die. */
import { runInLine } from "./in-line.js";
import { type Platform, type Report, type Thread, unpackReply } from "./messages.js";
import type { Order } from "./order.js";

/** After this many workers in a row have failed to start, the pool makes do with those that it has. */
const MOST_FAILED_STARTS = 3;

interface Work {
  readonly order: Order;
  readonly chunk: readonly number[];
}

export class Scheduler {
  /** The living workers, with what each is doing. */
  private readonly threads = new Map<Thread, Work | undefined>();
  private readonly starting = new Set<Promise<void>>();
  /** They take turns, so that a long batch holds up no other call. */
  private readonly orders = new Set<Order>();
  private failedStarts = 0;

  /** @param limit The most workers. With none, everything runs in line. */
  constructor(
    private readonly platform: Platform | undefined,
    public limit: number,
  ) {}

  submit(order: Order): void {
    runInLine(order, order.local);
    this.orders.add(order);
    const withdraw = (): void => this.withdraw(order);
    order.replies.then(withdraw, withdraw);
    this.dispatch();
  }

  /** Ends the workers. There must be no orders left. */
  async stop(): Promise<void> {
    await Promise.all(this.starting);
    const threads = [...this.threads.keys()];
    this.threads.clear();
    await Promise.all(threads.map((thread) => thread.stop()));
  }

  /** A worker cannot be interrupted, so any that is still on the order is ended. */
  private withdraw(order: Order): void {
    this.orders.delete(order);
    for (const [thread, work] of this.threads) if (work?.order === order) this.discard(thread);
    this.dispatch();
  }

  private dispatch(): void {
    for (const [thread, work] of this.threads) {
      const order = work === undefined ? this.nextOrder() : undefined;
      if (order !== undefined) this.run(thread, { order, chunk: order.take(order.postable, this.limit) });
    }
    let waiting = 0;
    for (const order of this.orders) {
      if (order.isOver) continue;
      waiting += order.postable.length;
      if (waiting >= this.limit) break;
    }
    while (this.starting.size < Math.min(waiting, this.limit - this.threads.size)) this.start();
    if (this.limit > 0) return;
    for (const order of this.orders) runInLine(order, order.postable);
    this.orders.clear();
  }

  private nextOrder(): Order | undefined {
    for (const order of this.orders) {
      if (order.isOver || order.postable.length === 0) continue;
      this.orders.delete(order);
      this.orders.add(order);
      return order;
    }
    return undefined;
  }

  private async run(thread: Thread, work: Work): Promise<void> {
    const { order, chunk } = work;
    this.threads.set(thread, work);
    const requests = chunk.map((index) => order.requests[index]);
    const report: Report = (k, fraction) => order.report(chunk[k], fraction);
    try {
      const replies = (await thread.run(requests, order.isWatched ? report : undefined)).map(unpackReply);
      if (!this.threads.has(thread)) return;
      this.threads.set(thread, undefined);
      order.settle(chunk, replies, order.postable);
      this.dispatch();
    } catch (cause) {
      this.bury(thread, cause);
    }
  }

  private start(): Promise<void> {
    let thread: Thread | undefined;
    const started: Promise<void> = (this.platform as Platform)
      .start((cause) => thread && this.bury(thread, cause))
      .then(
        (ready) => {
          thread = ready;
          this.threads.set(ready, undefined);
          this.failedStarts = 0;
        },
        () => {
          if (++this.failedStarts >= MOST_FAILED_STARTS) this.limit--;
        },
      )
      .then(() => {
        this.starting.delete(started);
        this.dispatch();
      });
    this.starting.add(started);
    return started;
  }

  /**
   * The work of a dead worker waits for its successor. If several have died together, that is known by then, and
   * the work is not blamed for them all.
   */
  private async bury(thread: Thread, cause: unknown): Promise<void> {
    if (!this.threads.has(thread)) return;
    const work = this.threads.get(thread);
    this.discard(thread);
    if (work === undefined) return;
    await this.start();
    if (work.order.isOver) return;
    work.order.lose(work.chunk, cause);
    this.orders.add(work.order);
    this.dispatch();
  }

  private discard(thread: Thread): void {
    this.threads.delete(thread);
    thread.stop();
  }
}
