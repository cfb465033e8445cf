// An import and its first call in a fresh process, beside the same for fft.js in the same module format.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median } from "../support/numbers.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const ROUNDS = 21;

const FORMATS = [
  { title: "ESM", type: "module", load: (entry) => `await import("${entry}")` },
  { title: "CJS", type: "commonjs", load: (entry) => `require("${entry}")` },
];

const PEER = {
  title: "fft.js, 1024 points",
  entry: "fft.js",
  call: `const plan = new (library.default ?? library)(1024);
    plan.transform(plan.createComplexArray(), plan.createComplexArray().fill(1))`,
};
const INVERT = { title: "`invert`", entry: "bromwich", call: `library.invert("exp(-sqrt(s))/s", 2)` };
const OTHERS = [
  {
    title: "`fft`, 1024 points",
    entry: "bromwich/linalg",
    call: "library.fft(new Float64Array(2048).fill(1))",
  },
  {
    title: "`distribution`, one cdf",
    entry: "bromwich/probability",
    call: `library.distribution({ laplace: "(1+s)^(-2.5)" }).cdf(3)`,
  },
  {
    title: "`evolve`, 2 unknowns",
    entry: "bromwich/pde",
    call: "library.evolve({ matrix: [[-2, 1], [1, -2]], initial: [1, 0] }, 1)",
  },
  {
    title: "`fractionalDiffusion`, 256 intervals",
    entry: "bromwich/fractional",
    call: `library.fractionalDiffusion({ order: 1.5, domain: [0, 1], left: 1, right: 1, initial: "x*(1-x)" }, 1)`,
  },
  {
    title: "`price`, a Heston call",
    entry: "bromwich/finance",
    call: `library.price({
      option: { type: "call", strike: 100, expiry: 1 },
      model: { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 },
      market: { spot: 100, rate: 0.025 },
    })`,
  },
];

const STAGES = ["load", "decode", "compile", "rest", "total"];

/** A program that prints the milliseconds of each stage. It finds the middle two by watching the built-ins. */
const programOf = ({ entry, call }, { load }) => `
  const now = () => Number(process.hrtime.bigint()) / 1e6;
  const spent = { decode: 0, compile: 0 };
  function watch(owner, key, stage) {
    const timed = (act) => (...given) => {
      const start = now();
      const result = act(...given);
      spent[stage] += now() - start;
      return result;
    };
    owner[key] &&= new Proxy(owner[key], { apply: timed(Reflect.apply), construct: timed(Reflect.construct) });
  }
  now();
  const start = now();
  const library = ${load(entry)};
  spent.load = now() - start;
  watch(Uint8Array, "fromBase64", "decode");
  watch(Buffer, "from", "decode");
  watch(WebAssembly, "Module", "compile");
  watch(WebAssembly, "Instance", "compile");
  const called = now();
  ${call};
  const first = now() - called;
  const line = JSON.stringify({ ...spent, rest: first - spent.decode - spent.compile, total: spent.load + first });
  console.log(line);`;

function runOnce({ job, format }) {
  const flags = [`--input-type=${format.type}`, "-e", programOf(job, format)];
  return JSON.parse(execFileSync(process.execPath, flags, { cwd: ROOT }));
}

export default function measure() {
  const cases = FORMATS.flatMap((format, k) =>
    [PEER, INVERT, ...(k === 0 ? OTHERS : [])].map((job) => ({ job, format })),
  );
  // Every round runs every case, so that a slow spell of the machine falls on all alike.
  const rounds = Array.from({ length: ROUNDS }, () => cases.map(runOnce));
  const medianOf = (k, stage) => median(rounds.map((round) => round[k][stage]));
  const rows = cases.map(({ job, format }, k) => {
    const peer = cases.findIndex((other) => other.format === format && other.job === PEER);
    const cells = STAGES.map((stage) => (medianOf(k, stage) === 0 ? "–" : medianOf(k, stage).toFixed(1)));
    return [job.title, format.title, ...cells, (medianOf(k, "total") / medianOf(peer, "total")).toFixed(1)];
  });
  const columns = [
    "first call",
    "format",
    "import",
    "decode",
    "compile",
    "the call",
    "total, ms",
    "total / fft.js's",
  ];
  return [{ id: "first-call", title: "The first call in a fresh process", columns, rows }];
}
