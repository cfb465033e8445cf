/** What a pool and its workers say to each other. */
import {
  AbortError,
  ArgumentError,
  BromwichError,
  ConvergenceError,
  type ErrorCode,
  FormulaError,
  LimitError,
  SingularMatrixError,
} from "../core/errors.js";
import type { CallName } from "./calls.js";
import { pack, unpack } from "./parcel.js";
import type { Journal, Share } from "./share.js";

export interface Request {
  readonly call: CallName;
  readonly args: readonly unknown[];
  /** Whether `args` came from `pack`, so that the request can be posted. */
  readonly packed: boolean;
  /** Present if several workers make this call together. */
  readonly share?: Share;
}

/** A call has returned or thrown; or a worker has done its share of a loop, and needs those of the others. */
export type Reply = PromiseSettledResult<unknown> | { readonly status: "paused"; readonly found: Journal };

/** Hears how far the request at `index` has come. */
export type Report = (index: number, fraction: number) => void;

/** A worker, as the scheduler sees it. */
export interface Thread {
  /** The packed replies to the first of the requests, at least one. It is given one list at a time. */
  run(requests: readonly Request[], report: Report | undefined): Promise<Reply[]>;
  /** Ends the worker, whatever it is doing. */
  stop(): Promise<void>;
}

/** What a runtime offers. */
export interface Platform {
  /** How many workers can run at once. */
  readonly cores: number;
  /** Resolves once the worker has answered. From then on, its death calls `onDeath`. */
  start(onDeath: (cause: unknown) => void): Promise<Thread>;
}

const CLASSES = {
  AbortError,
  ArgumentError,
  BromwichError,
  ConvergenceError,
  FormulaError,
  LimitError,
  SingularMatrixError,
};

/** Posting an error keeps neither a class of ours nor its fields. */
interface PackedError {
  readonly name: keyof typeof CLASSES;
  readonly code: ErrorCode;
  readonly message: string;
  readonly cause: unknown;
  readonly fields: unknown;
}

export function packReply(reply: Reply): Reply {
  if (reply.status === "fulfilled") return { ...reply, value: pack(reply.value) };
  if (reply.status === "paused" || !(reply.reason instanceof BromwichError)) return reply;
  const { name, code, message, cause } = reply.reason;
  return { ...reply, reason: { name, code, message, cause, fields: pack({ ...reply.reason }) } };
}

export function unpackReply(reply: Reply): Reply {
  if (reply.status === "fulfilled") return { ...reply, value: unpack(reply.value) };
  if (reply.status === "paused" || reply.reason?.fields === undefined) return reply;
  const { name, code, message, cause, fields }: PackedError = reply.reason;
  const error = Reflect.construct(BromwichError, [code, message, cause && { cause }], CLASSES[name]);
  return { ...reply, reason: Object.assign(error, unpack(fields)) };
}
