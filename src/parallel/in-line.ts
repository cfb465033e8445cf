import { AbortError } from "../core/errors.js";
import { answerSome } from "./answer.js";
import type { Order } from "./order.js";

/** The milliseconds after which the event loop gets its turn, once the job in hand is done. */
const SLICE = 20;

/**
 * Answers one of an order's queues on this thread, and lets the event loop turn between chunks. Orders share
 * nothing here, since workerd cancels the timers of one request when it ends, whoever waits for them.
 */
export async function runInLine(order: Order, queue: number[]): Promise<void> {
  while (queue.length > 0) {
    await new Promise((resolve) => setTimeout(resolve, 0));
    if (order.isOver || queue.length === 0) return;
    const chunk = order.take(queue, 1);
    const requests = chunk.map((index) => ({ ...order.requests[index], share: undefined }));
    const replies = answerSome(requests, SLICE, (k, fraction) => {
      order.report(chunk[k], fraction);
      if (order.isOver) throw new AbortError(undefined);
    });
    order.settle(chunk, replies, queue);
  }
}
