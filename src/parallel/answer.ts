/** Answers requests, on a worker or in line. */
import { withRelay } from "../pde/methods/independent.js";
import { perform } from "./calls.js";
import { packReply, type Reply, type Report, type Request } from "./messages.js";
import { unpack } from "./parcel.js";
import { PAUSE, Pass } from "./share.js";

/** In milliseconds: a worker begins no further request of a chunk after this long, and reports no more often. */
const SLICE = 100;
const REPORT_GAP = 50;

function answer({ call, args, packed, share }: Request, report: (fraction: number) => void): Reply {
  const pass = share && new Pass(share);
  try {
    const given = packed ? (unpack(args) as unknown[]) : args;
    const value = withRelay(pass?.relay.bind(pass), () => perform(call, given, report));
    return { status: "fulfilled", value };
  } catch (reason) {
    return pass && reason === PAUSE
      ? { status: "paused", found: pass.found }
      : { status: "rejected", reason };
  }
}

/** The replies to as many requests as fit into `time` milliseconds, so that nobody sits on work that others could do. */
export function answerSome(requests: readonly Request[], time: number, report: Report): Reply[] {
  const end = performance.now() + time;
  const replies: Reply[] = [];
  for (const [index, request] of requests.entries()) {
    replies.push(answer(request, (fraction) => report(index, fraction)));
    if (performance.now() > end) break;
  }
  return replies;
}

/** `answerSome` for a worker, which has to post its replies and its reports. */
export function answerByPost(requests: readonly Request[], post: Report | undefined): Reply[] {
  let last = performance.now();
  const report: Report = (index, fraction) => {
    if (post === undefined || performance.now() < last + REPORT_GAP) return;
    last = performance.now();
    post(index, fraction);
  };
  return answerSome(requests, SLICE, report).map(packReply);
}
