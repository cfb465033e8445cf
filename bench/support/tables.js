import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const DOCS = new URL("../../docs/", import.meta.url);

export function toMarkdown({ columns, rows }) {
  return [columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Puts `table` and its `caption` into the page of docs/ that has a block for it. */
export function writeToDocs(table, caption) {
  const block = new RegExp(`(<!-- bench:${table.id} -->).*?(<!-- /bench -->)`, "s");
  for (const name of readdirSync(DOCS)) {
    const page = new URL(name, DOCS);
    const text = readFileSync(page, "utf8");
    if (!block.test(text)) continue;
    writeFileSync(
      page,
      text.replace(block, (_, open, close) => `${open}\n${toMarkdown(table)}\n\n${caption}\n${close}`),
    );
    return;
  }
  throw new Error(`No page of docs/ has the block <!-- bench:${table.id} -->`);
}

/** What a cell holds when a peer is not installed. */
const ABSENT = "not installed";

const threeDigits = (x) => String(Number(x.toPrecision(3)));

/** A time given in seconds, in a unit that suits it. */
export function formatTime(seconds) {
  if (seconds === undefined) return ABSENT;
  if (seconds >= 1) return `${threeDigits(seconds)} s`;
  return seconds >= 1e-3 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds * 1e6)} µs`;
}

/** How many times faster than the peer we are. */
export function formatSpeedUp(peerSeconds, ourSeconds) {
  return peerSeconds === undefined ? "–" : `${threeDigits(peerSeconds / ourSeconds)}×`;
}

export function formatError(error) {
  if (error === undefined) return "–";
  return error === 0 ? "0" : error.toExponential(0);
}

/** A time given in seconds, for a column that is headed "ms". */
export const milliseconds = (seconds) =>
  seconds < 1 ? (1000 * seconds).toPrecision(3) : (1000 * seconds).toFixed(0);
