import type { Answer, Question } from "../messages.js";

/** How many milliseconds a newer question waits for a worker that is busy. A fresh one would have to warm up. */
const PATIENCE = 200;

/** Puts questions to a worker, and delivers the answer to the latest only. */
export class Solver {
  private worker: Worker | undefined;
  private isBusy = false;
  private waiting: Question | undefined;
  private timer: number | undefined;

  constructor(private readonly deliver: (answer: Answer) => void) {}

  ask(question: Question): void {
    this.waiting = question;
    if (!this.isBusy) this.sendWaiting();
    else this.timer ??= window.setTimeout(() => this.abandon(), PATIENCE);
  }

  private sendWaiting(): void {
    window.clearTimeout(this.timer);
    this.worker ??= this.start();
    this.worker.postMessage(this.waiting);
    this.isBusy = true;
    this.waiting = undefined;
    this.timer = undefined;
  }

  private receive(answer: Answer): void {
    this.isBusy = false;
    if (this.waiting) this.sendWaiting();
    else this.deliver(answer);
  }

  /** A solve is synchronous, so the only way to stop one is to end its worker. */
  private abandon(): void {
    this.stop();
    this.sendWaiting();
  }

  private start(): Worker {
    const worker = new Worker(new URL("../solvers/worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = ({ message = "it could not be loaded" }): void => {
      if (worker !== this.worker) return;
      this.stop();
      this.receive({ fault: { message: `The worker failed: ${message}` } });
    };
    return worker;
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
