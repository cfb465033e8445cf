import { mittagLeffler } from "bromwich/fractional";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const ORDERS = [0.1, 0.5, 0.9, 0.999];

const relativeError = (values, exact) => Math.max(...exact.map((y, k) => Math.abs(values[k] / y - 1)));

export default function measure() {
  const points = Array.from({ length: 100 }, (_, k) => -(k + 0.5));
  const peers = runPeer("mittag_leffler.py", "mpmath", { orders: ORDERS, points });
  const rows = ORDERS.map((alpha, k) => {
    const ours = timeOf(() => mittagLeffler(alpha, 1, points)) / points.length;
    const peer = peers?.[k];
    return [
      alpha,
      formatTime(ours),
      formatError(peer && relativeError(mittagLeffler(alpha, 1, points), peer.exact)),
      formatTime(peer?.seconds),
      formatError(peer && relativeError(peer.values, peer.exact)),
      formatSpeedUp(peer?.seconds, ours),
    ];
  });
  const columns = ["α", "time for a point", "error", "mpmath", "its error", "speed-up"];
  return [{ id: "mittag-leffler", title: "The Mittag-Leffler function", columns, rows }];
}
