import { Complex, formula } from "bromwich";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const FORMULAS = [
  "1/(s^2+1)",
  "exp(-sqrt(s))/s",
  "s^0.8/(s^1.8+1)",
  "exp(s^2/4)*erfc(s/2)",
  "besselk(0,sqrt(s))/s",
  "cosh(990*sqrt(s))/cosh(1000*sqrt(s))",
];
const REPEATS = 100;

/** A single call is too short for the clock. */
function timeOfOne(job) {
  const many = () => {
    for (let k = 0; k < REPEATS; k++) job();
  };
  return timeOf(many, { milliseconds: 200 }) / REPEATS;
}

export default function measure() {
  const s = new Complex(1, 2);
  const peers = runPeer("formula.py", "mpmath", { formulas: FORMULAS, point: [s.re, s.im] });
  const rows = FORMULAS.map((text, k) => {
    const F = formula(text);
    const peer = peers?.[k];
    const seconds = timeOfOne(() => F(s));
    return [
      `\`${text}\``,
      formatTime(timeOfOne(() => formula(text)(s))),
      formatTime(seconds),
      formatTime(peer?.seconds),
      formatSpeedUp(peer?.seconds, seconds),
      formatError(peer && F(s).div(peer).sub(1).abs()),
    ];
  });
  const columns = ["Formula", "Parse, compile and call", "One call", "mpmath", "Speed-up", "Relative error"];
  return [{ id: "formula", title: "Formulas at one point", columns, rows }];
}
