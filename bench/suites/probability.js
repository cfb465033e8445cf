import { distribution } from "bromwich/probability";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const LAWS = {
  stable: { problem: { characteristic: "exp(-abs(u)^1.5)" }, peer: "SciPy" },
  wait: { problem: { laplace: "0.25*s/(s-0.75+0.75/sqrt(1+2*s))" }, peer: "mpmath" },
};
const POINTS = Array.from({ length: 1000 }, (_, k) => (k - 499.5) / 20);
const JOBS = [
  { title: "Stable density, 1000 points", law: "stable", name: "pdf", x: POINTS },
  { title: "Stable cdf, 1000 points", law: "stable", name: "cdf", x: POINTS },
  { title: "M/G/1 wait beyond 6", law: "wait", name: "survival", x: [6] },
  { title: "M/G/1 wait beyond 500", law: "wait", name: "survival", x: [500] },
];

export default function measure() {
  const peers = runPeer("probability.py", "scipy, mpmath", JOBS);
  const rows = JOBS.map(({ title, law, name, x }, k) => {
    const job = () => distribution(LAWS[law].problem)[name](x);
    const [seconds, peer] = [timeOf(job), peers?.[k]];
    const difference =
      peer && Math.max(...job().values.map((value, j) => Math.abs(value / peer.values[j] - 1)));
    return [
      title,
      formatTime(seconds),
      LAWS[law].peer,
      formatTime(peer?.seconds),
      formatSpeedUp(peer?.seconds, seconds),
      formatError(difference),
    ];
  });
  const columns = ["Task", "bromwich", "Peer", "Its time", "Speed-up", "Relative difference"];
  return [{ id: "probability", title: "Distributions from their transforms", columns, rows }];
}
