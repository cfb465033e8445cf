/** Runs the stages on one line: it is either rejected, or gets its filter and its horizon. */
import { withScratch } from "../../wasm/scratch.js";
import { cauchyTest } from "./cauchy.js";
import { Filter, type Mark, plainFilter } from "./filter.js";
import { lineLadder, wedgeLadder } from "./ladder.js";
import { Line } from "./line.js";
import { PanelFitter } from "./panel.js";
import { findResonances } from "./resonances.js";
import type { Sampler } from "./sampler.js";
import { LAST_SUMMABLE_OCTAVE, type Scan, scan } from "./scan.js";
import type { Trouble } from "./trouble.js";
import { MARGIN } from "./units.js";

/** A line with no singularity found on its right. */
export interface Examined {
  readonly line: Line;
  /** The highest ω examined. */
  readonly horizon: number;
  /** Whether every frequency was examined, with no noise met. */
  readonly isComplete: boolean;
  /** How far the sum at negative times stands above its rounding. */
  readonly loudness: number;
  /** What the sum leaves out: it may add e^{logSize + (c − a)τ} to f. */
  readonly omitted: { readonly logSize: number; readonly trouble: Trouble } | undefined;
}

/** The octaves that a line ladder can cover. Few, since each takes a table. */
const REACHES = [30, 40, 60, 120, 240, 480];

/** Whether G is analytic and smooth on the first line that the search would try. */
export function isSmooth(sampler: Sampler): boolean {
  return cauchyTest(sampler, lineLadder(octavesFor(sampler)), MARGIN) === "clean";
}

/** Examines the line Re z = `c`. Returns undefined if G is singular right of it. */
export function examine(sampler: Sampler, c: number): Examined | undefined {
  const octaves = octavesFor(sampler);
  const verdict = cauchyTest(sampler, lineLadder(octaves), c);
  if (verdict === "clean") return accept(new Line(sampler, c, plainFilter()), sampler, 2 ** octaves, true);

  const encloses = verdict === "encloses" || cauchyTest(sampler, wedgeLadder(), c) === "encloses";
  // A long dead time aliases on the nodes of either ladder, and passes for a singularity.
  if (encloses && !(deadTime(sampler, c) > 20)) return undefined;

  const found = scanLine(sampler, c, false);
  if (found.ending === "rejected") return undefined;

  // Delays hide what lies above the horizon, but a formula's delays can be held still.
  const behindDelays =
    sampler.source.frozen && found.horizon < 2 ** octaves ? scanLine(sampler, c, true) : undefined;
  const marks = [...found.marks, ...(behindDelays?.marks ?? [])];
  const scanned = Math.max(found.horizon, behindDelays?.horizon ?? 0);
  const { filter, horizon, omitted } = chooseFilter(sampler, c, found, marks, scanned);
  const accepted = accept(new Line(sampler, c, filter), sampler, horizon, found.ending === "complete");
  const logSize = Math.max(found.logUnmarked, behindDelays?.logUnmarked ?? -Infinity);
  return accepted && { ...accepted, omitted: omitted ?? resonanceOf(logSize) };
}

/** The filter for the marks of the scans, and for any resonances above them, if that many nodes can be had. */
function chooseFilter(
  sampler: Sampler,
  c: number,
  found: Scan,
  marks: readonly Mark[],
  scanned: number,
): Pick<Examined, "horizon" | "omitted"> & { filter: Filter } {
  const filter = filterFor(found, marks);
  if (!filter.isAffordable) {
    return {
      filter: new Filter([], 512),
      horizon: scanned,
      omitted: { logSize: Infinity, trouble: "crowded" },
    };
  }
  const horizon = Math.max(scanned, filter.reach);
  const top = 2 ** Math.min(octavesFor(sampler), LAST_SUMMABLE_OCTAVE);
  const hasDelays = found.ending === "rough" || found.ending === "dense";
  const resonances = hasDelays && horizon < top ? findResonances(sampler, c, horizon, top) : [];
  const fuller = resonances.length > 0 ? filterFor(found, [...marks, ...resonances]) : filter;
  if (fuller.isAffordable) return { filter: fuller, horizon, omitted: undefined };
  return { filter, horizon, omitted: resonanceOf(Math.max(...resonances.map(({ logSize }) => logSize))) };
}

function resonanceOf(logSize: number): Examined["omitted"] {
  return logSize > -Infinity ? { logSize, trouble: "resonance" } : undefined;
}

function octavesFor({ source, band }: Sampler): number {
  const wanted = Math.log2(source.frequency) + band;
  return REACHES.find((octaves) => octaves >= wanted) ?? REACHES[REACHES.length - 1];
}

/** The mean τ of e^{−cτ}·f. */
function deadTime(sampler: Sampler, c: number): number {
  return (sampler.height(c) - sampler.height(c + 2)) / 2;
}

/** The last test, of causality: a singularity right of the line shows as an f that starts before τ = 0. */
function accept(line: Line, sampler: Sampler, horizon: number, isComplete: boolean): Examined | undefined {
  const { near, far, rounding } = line.first;
  if (near > 10 * (far + rounding) && !(deadTime(sampler, line.c) > 2)) return undefined;
  return { line, horizon, isComplete, loudness: Math.max(near, far) / rounding, omitted: undefined };
}

function scanLine(sampler: Sampler, c: number, freezeDelays: boolean): Scan {
  return withScratch((scratch) =>
    scan(new PanelFitter(sampler, c, freezeDelays, scratch), octavesFor(sampler)),
  );
}

function filterFor({ ending, horizon }: Scan, marks: readonly Mark[]): Filter {
  if (ending === "complete" || ending === "overflow") {
    if (marks.length > 0) return new Filter(marks, 36);
    // The narrower filter may end before the overflow begins.
    return ending === "overflow" ? plainFilter() : plainFilter().doubled();
  }
  // The scan could not tell what matters, so sum a generous stretch whole.
  return new Filter([...marks, { low: 0, high: 4096 }], ending === "dense" ? horizon / 16 : 128);
}
