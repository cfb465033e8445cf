/** The script of a worker thread: tinypool calls its default export with each task. */
import { answerByPost } from "../answer.js";
import type { Reply, Request } from "../messages.js";

export interface Task {
  readonly requests: readonly Request[];
  /** It takes the reports, as [index, fraction], if any are wanted. */
  readonly port?: MessagePort;
}

export default function work({ requests, port }: Task): Reply[] {
  return answerByPost(requests, port && ((...report) => port.postMessage(report)));
}
