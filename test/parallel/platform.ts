import { answerByPost } from "../../src/parallel/answer.js";
import type { Platform, Reply, Request } from "../../src/parallel/messages.js";

interface Habits {
  /** How many turns of the event loop the next reply takes. */
  delay?: () => number;
  /** Whether a worker dies on being given these requests. */
  dies?: (requests: readonly Request[]) => boolean;
  failsToStart?: () => boolean;
}

async function turns(count: number) {
  for (let k = 0; k <= count; k++) await new Promise((resolve) => setImmediate(resolve));
}

/** Workers that live on this thread, but get and give nothing except by structured clone. */
export function mockPlatform({ delay = () => 0, dies, failsToStart }: Habits = {}) {
  const log = { started: 0, chunks: [] as number[], replies: [] as Reply[], alive: new Set<() => void>() };
  const platform: Platform = {
    cores: 2,
    async start(onDeath) {
      await turns(1);
      log.started++;
      if (failsToStart?.()) throw new Error("no such script");
      const kill = () => {
        if (log.alive.delete(kill)) onDeath(new Error("killed"));
      };
      log.alive.add(kill);
      return {
        async run(requests, report) {
          const posted = structuredClone(requests);
          await turns(delay());
          if (dies?.(posted)) kill();
          if (!log.alive.has(kill)) return new Promise(() => {});
          const replies = structuredClone(answerByPost(posted, report));
          log.chunks.push(posted.length);
          log.replies.push(...replies);
          return replies;
        },
        stop: async () => void log.alive.delete(kill),
      };
    },
  };
  return { platform, log };
}
