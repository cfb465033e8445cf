import { fft, fft2, rfft } from "bromwich/linalg";
import FFT from "fft.js";
import { timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const signal = (count) => Float64Array.from({ length: count }, (_, k) => Math.sin(k * k));

function relativeDifference(ours, theirs) {
  const norm = (term) => Math.sqrt(ours.reduce((sum, _, k) => sum + term(k) ** 2, 0));
  return norm((k) => ours[k] - theirs[k]) / norm((k) => theirs[k]);
}

/** fft.js is timed on plain and on typed arrays, and credited with the better. */
function besidePeer(kind, n) {
  const real = kind === "real";
  const input = signal(real ? n : 2 * n);
  const out = new Float64Array(real ? n + 2 : 2 * n);
  const ours = timeOf(() => (real ? rfft(input, out) : fft(input, out)));
  const peer = new FFT(n);
  const timePeer = (to, from) =>
    timeOf(() => (real ? peer.realTransform(to, from) : peer.transform(to, from)));
  const expected = new Float64Array(2 * n);
  const theirs = Math.min(timePeer(expected, input), timePeer(peer.createComplexArray(), Array.from(input)));
  const difference = formatError(relativeDifference(out, expected));
  return [kind, n, formatTime(ours), formatTime(theirs), formatSpeedUp(theirs, ours), difference];
}

function alone(label, points, transform) {
  const input = signal(2 * points);
  const out = new Float64Array(2 * points);
  const seconds = timeOf(() => transform(input, out), { milliseconds: 200 });
  return [label, formatTime(seconds), ((1e9 * seconds) / (points * Math.log2(points))).toFixed(2)];
}

export default function measure() {
  return [
    {
      id: "fft",
      title: "Powers of two, beside fft.js",
      columns: ["input", "n", "bromwich", "fft.js", "speed-up", "difference"],
      rows: ["complex", "real"].flatMap((kind) => [1024, 4096, 65536].map((n) => besidePeer(kind, n))),
    },
    {
      id: "fft-lengths",
      title: "Other lengths and shapes",
      columns: ["transform", "time", "ns / (N log₂ N)"],
      rows: [
        alone("1000 = 2³·5³", 1000, fft),
        alone("6561 = 3⁸", 6561, fft),
        alone("30030 = 2·3·5·7·11·13", 30030, fft),
        alone("10007, a prime", 10007, fft),
        alone("65537, a prime", 65537, fft),
        alone("1048576 = 2²⁰", 2 ** 20, fft),
        alone("1024 signals of 64", 65536, (input, out) => fft(input, { batch: 1024, out })),
        alone("256 × 256 grid", 65536, (input, out) => fft2(input, [256, 256], out)),
      ],
    },
  ];
}
