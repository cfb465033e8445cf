/** Runs the stages on one line: it is either rejected, or gets its filter and its horizon. */
import { kernels } from "../../wasm/kernels.js";
import { viewDoubles, withScratch } from "../../wasm/scratch.js";
import { cauchyTest, type Profile } from "./cauchy.js";
import { Filter, type Mark, plainFilter } from "./filter.js";
import { type Ladder, lineLadder, wedgeLadder } from "./ladder.js";
import { Line } from "./line.js";
import { frozenPoint, PanelFitter } from "./panel.js";
import type { Sampler } from "./sampler.js";
import { type Scan, scan } from "./scan.js";
import type { Trouble } from "./trouble.js";
import { MARGIN, timesPowerOfTwo } from "./units.js";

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
/** The nodes of a line ladder up to about ω = 150. */
const LOW_NODES = 30;

/** Whether G is analytic and smooth on the first line that the search would try. */
export function isSmooth(sampler: Sampler): boolean {
  return cauchyTest(sampler, lineLadder(octavesFor(sampler)), MARGIN).kind === "clean";
}

/** Examines the line Re z = `c`. Returns undefined if G is singular right of it. */
export function examine(sampler: Sampler, c: number): Examined | undefined {
  const octaves = octavesFor(sampler);
  const verdict = cauchyTest(sampler, lineLadder(octaves), c);
  if (verdict.kind === "clean")
    return accept(new Line(sampler, c, plainFilter()), sampler, 2 ** octaves, true);

  const encloses = verdict.kind === "encloses" || cauchyTest(sampler, wedgeLadder(), c).kind === "encloses";
  // A long dead time aliases on the nodes of either ladder, and passes for a singularity.
  if (encloses && !(deadTime(sampler, c) > 20)) return undefined;

  const { profile } = verdict;
  const found = scanLine(sampler, c, profile, false);
  if (found.ending === "rejected") return undefined;

  // Delays hide what lies above the horizon, but a formula's delays can be held still.
  const behindDelays =
    sampler.source.frozen && found.horizon < 2 ** octaves
      ? scanLine(sampler, c, frozenProfile(sampler, c), true)
      : undefined;
  const filter = filterFor(found, behindDelays?.marks ?? []);
  const line = new Line(sampler, c, filter.isAffordable ? filter : new Filter([], 512));
  const scanned = Math.max(found.horizon, behindDelays?.horizon ?? 0);
  const horizon = Math.max(scanned, line.filter.reach);
  const accepted = accept(line, sampler, horizon, found.ending === "complete");
  if (!accepted) return undefined;
  if (!filter.isAffordable) return { ...accepted, omitted: { logSize: Infinity, trouble: "crowded" } };

  const lowered = scanned < 2 ** octaves && found.ending !== "noisy";
  const hump = lowered ? humpBeyond(horizon, line, lineLadder(octaves), profile) : 0;
  const logSize = Math.max(
    Math.log(hump) + profile.exponent * Math.LN2,
    found.logUnmarked,
    behindDelays?.logUnmarked ?? -Infinity,
  );
  return logSize > -Infinity ? { ...accepted, omitted: { logSize, trouble: "resonance" } } : accepted;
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

function scanLine(
  sampler: Sampler,
  c: number,
  { sizes, exponent }: Profile,
  freezeDelays: boolean,
): Scan & { logUnmarked: number } {
  const level = largest(sizes.subarray(0, LOW_NODES));
  const found = withScratch((scratch) =>
    scan(new PanelFitter(sampler, c, exponent, level, freezeDelays, scratch), octavesFor(sampler)),
  );
  return { ...found, logUnmarked: Math.log(found.unmarked) + exponent * Math.LN2 };
}

/** The start of the line's profile, with the delays held still. */
function frozenProfile(sampler: Sampler, c: number): Profile {
  return withScratch((scratch) => {
    const { count, distance, tables } = lineLadder(REACHES[0]);
    const shape = scratch.pin(tables);
    const [nodes, samples] = [scratch.split(LOW_NODES), scratch.split(LOW_NODES)];
    kernels().shiftAndScale(shape, shape + 8 * count, LOW_NODES, c, 0, 1, sampler.toS, nodes.re, nodes.im);
    const exponent = sampler.sample(nodes, LOW_NODES, samples, frozenPoint(sampler, c, LOW_NODES, scratch));
    kernels().moduli(samples.re, samples.im, LOW_NODES, nodes.re);
    return { sizes: viewDoubles(nodes.re, LOW_NODES).map((size, j) => size * distance[j]), exponent };
  });
}

function filterFor({ marks, ending, horizon }: Scan, moreMarks: readonly Mark[]): Filter {
  const all = [...marks, ...moreMarks];
  if (ending === "complete" || ending === "overflow") {
    return all.length === 0 ? plainFilter().doubled() : new Filter(all, 36);
  }
  // The scan could not tell what matters, so sum a generous stretch whole.
  return new Filter([...all, { low: 0, high: 4096 }], ending === "dense" ? horizon / 16 : 128);
}

/** The size of a resonance above the horizon, if it stands out of the profile; otherwise 0. */
function humpBeyond(horizon: number, line: Line, ladder: Ladder, { sizes, exponent }: Profile): number {
  const between = (low: number, high: number): Float64Array =>
    sizes.filter((size, j) => !Number.isNaN(size) && ladder.im[j] > low && ladder.im[j] <= high);
  const beyond = between(horizon, Infinity);
  if (beyond.length <= 20) return 0;
  const background = Math.max(
    largest(between(horizon / 8, horizon)),
    largest(beyond.subarray(-20)),
    timesPowerOfTwo(line.first.peak, line.first.exponent - exponent),
  );
  return largest(beyond) > 3 * background ? largest(beyond) : 0;
}

/** Passes over NaN. */
function largest(sizes: Float64Array): number {
  return sizes.reduce((best, size) => Math.max(best, size || 0), 0);
}
