/**
 * Worker threads, through tinypool. Each is a tinypool of one: the queue is the scheduler's, as in a browser, and
 * a thread that has died or been stopped is thrown away with its pool.
 */
import { availableParallelism } from "node:os";
import type { Platform, Thread } from "../messages.js";
import type { Task } from "./worker.js";

/** After this many milliseconds without work, a thread ends and gives back its memory. */
const IDLE_TIME = 60_000;

export function nodePlatform(): Platform {
  return { cores: availableParallelism(), start };
}

async function start(onDeath: (cause: unknown) => void): Promise<Thread> {
  // tinypool is an ES module, which CommonJS cannot require before Node 20.19.
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    filename: new URL("./parallel.node-worker.js", import.meta.url).href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_TIME,
    useAtomics: false,
    // The flags of the process are not for its workers, and --input-type would keep them from starting.
    execArgv: [],
  });
  const thread: Thread = {
    run(requests, report) {
      if (report === undefined) return pool.run({ requests } satisfies Task);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }: MessageEvent<[number, number]>) => report(...data);
      const task: Task = { requests, port: port2 };
      return pool.run(task, { transferList: [port2] }).finally(() => port1.close());
    },
    stop: () => pool.destroy().catch(() => {}),
  };
  try {
    await new Promise((resolve, reject) => {
      const die = (cause: unknown): void => {
        reject(cause);
        onDeath(cause);
      };
      thread.run([], undefined).then(resolve, reject);
      (pool as unknown as Pick<(typeof pool.threads)[0], "on">).on("error", die);
      // tinypool notices a thread that throws, but not one that merely exits.
      pool.threads[0]?.on("exit", (code) => die(new Error(`the thread exited with code ${code}`)));
    });
  } catch (error) {
    thread.stop();
    throw error;
  }
  return thread;
}
