// Memory in a long-lived process: over 100,000 mixed calls, and around one huge solve.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { fft, tridiagonal } from "bromwich/linalg";
import { evolve, heat } from "bromwich/pde";
import { serve } from "../../test/support/traffic.js";

const MARKS = [10_000, 25_000, 50_000, 75_000, 100_000];
const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

/** The size of the library's wasm memory, which only its growth shows from outside. */
let wasmBytes = 0;
const { grow } = WebAssembly.Memory.prototype;
WebAssembly.Memory.prototype.grow = function (pages) {
  const before = grow.call(this, pages);
  wasmBytes = this.buffer.byteLength;
  return before;
};

/** The memory in use, with no return to the event loop. The second collection waits for what the first has freed. */
function settled() {
  collect();
  collect();
  return process.memoryUsage();
}

function steadyRows() {
  const endings = { answered: 0, refused: 0, interrupted: 0 };
  let k = 0;
  return MARKS.map((mark) => {
    while (k < mark) endings[serve(k++)]++;
    const { rss, heapUsed } = settled();
    return [mark, endings.refused, endings.interrupted, ...[rss, heapUsed, wasmBytes].map(megabytes)];
  });
}

const SQUARE = [
  [0, 1],
  [0, 1],
];
const FAULT = new Error("from a callback");

function longChain(size) {
  const beside = new Float64Array(size - 1).fill(1);
  return {
    matrix: tridiagonal(beside, new Float64Array(size).fill(-2), beside),
    initial: new Float64Array(size).fill(1),
  };
}

function abortedMidway() {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (share) => share > 0 && controller.abort() };
}

function throwMidway(share) {
  if (share > 0) throw FAULT;
}

const HUGE = {
  "`fft` of 2²⁴ points": () => fft(new Float64Array(2 ** 25)),
  "`heat` on 700 × 700": () => heat({ domain: SQUARE, initial: "x*y" }, 0.1, { intervals: 700 }),
  "`evolve` on 2 million, aborted": () => evolve(longChain(2e6), 1, abortedMidway()),
  "the same, with a callback that throws": () => evolve(longChain(2e6), 1, { onProgress: throwMidway }),
};

function hugeRow([title, solve]) {
  const before = settled().rss;
  try {
    solve();
  } catch (error) {
    if (error !== FAULT && error.code !== "ABORTED") throw error;
  }
  return [title, ...[wasmBytes, before, settled().rss].map(megabytes)];
}

export default function measure() {
  return [
    {
      id: "service-steady",
      title: "Memory over mixed calls",
      columns: [
        "calls",
        "refused",
        "ended by a callback's error",
        "resident, MB",
        "JavaScript heap, MB",
        "wasm, MB",
      ],
      rows: steadyRows(),
    },
    {
      id: "service-huge",
      title: "Memory around one huge solve",
      columns: ["solve", "its wasm memory, MB", "resident before, MB", "resident after a collection, MB"],
      rows: Object.entries(HUGE).map(hugeRow),
    },
  ];
}
