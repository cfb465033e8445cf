/**
 * Stage 2, the scan. Where G is smooth along the line it adds nothing to f at τ > ½, so the sum can skip
 * it. Each octave is bisected into Chebyshev panels, and a narrow panel that stays unresolved is a mark.
 */
import type { Mark } from "./filter.js";
import type { Panel, PanelFitter } from "./panel.js";

/** Lower frequencies are in every sum. */
const FIRST_OCTAVE = 7;
const MARK_WIDTH = 128;
/** Beyond this octave, nodes MARK_WIDTH apart are too close for a double to tell a pole from rounding. */
export const LAST_SUMMABLE_OCTAVE = 47;

export type Ending =
  /** Every octave was resolved or marked. */
  | "complete"
  /** A pole lies right of the line. */
  | "rejected"
  /** G is not finite above the horizon. */
  | "overflow"
  /** G wiggles gently everywhere above the horizon, as with a short delay. */
  | "rough"
  /** G has features everywhere above the horizon, as with a delay or a train of poles. */
  | "dense"
  /** G has noise, which was allowed for. */
  | "noisy";

export interface Scan {
  readonly marks: readonly Mark[];
  /** The frequency up to which every feature is marked. */
  readonly horizon: number;
  readonly ending: Ending;
  /** The logarithm of a bound on the residues of the resonances too high to mark. */
  readonly logUnmarked: number;
}

/** Scans the frequencies up to 2^octaves. */
export function scan(fitter: PanelFitter, octaves: number): Scan {
  let found: Panel[] = [];
  const end = (ending: Ending, octave: number): Scan => ({
    marks: found.filter(({ low, high }) => high - low <= MARK_WIDTH),
    horizon: 2 ** octave,
    ending,
    logUnmarked: Math.log(Math.max(0, ...found.map(unmarkedResidue))) + fitter.exponent * Math.LN2,
  });

  for (let octave = FIRST_OCTAVE; octave < octaves; ) {
    const { unresolved, outcome } = bisectOctave(fitter, octave);
    if (outcome === "rejected") return end(outcome, octave);
    if (outcome !== "unfinished") {
      found.push(...unresolved);
      if (outcome === "overflow") return end(outcome, octave);
      octave++;
      continue;
    }
    if (unresolved.length === 0) return end("rough", octave);
    const roughness = Math.max(...unresolved.map(({ tail, size }) => tail / size));
    if (roughness >= 1e-6) return end(fitter.noise > 0 ? "noisy" : "dense", octave);
    // Faint features everywhere are noise, which will have left false marks in the last octaves too.
    fitter.noise = 10 * Math.max(fitter.noise, roughness);
    found = found.filter(({ low }) => low < Math.max(4096, 2 ** (octave - 2)));
  }
  return end(fitter.noise > 0 ? "noisy" : "complete", octaves);
}

function unmarkedResidue({ low, high, size }: Panel): number {
  return high - low > MARK_WIDTH ? size * (high - low) : 0;
}

interface Octave {
  readonly unresolved: Panel[];
  readonly outcome: "finished" | "unfinished" | "rejected" | "overflow";
}

/** Bisects depth first, the worse half first, so that an isolated pole is reached within the panels allowed. */
function bisectOctave(fitter: PanelFitter, octave: number): Octave {
  const narrowest = MARK_WIDTH * 2 ** Math.max(0, octave - LAST_SUMMABLE_OCTAVE);
  const depth = Math.min(octave, LAST_SUMMABLE_OCTAVE) - FIRST_OCTAVE;
  const waiting = [fitter.panel(2 ** octave, 2 ** (octave + 1))];
  const unresolved: Panel[] = [];
  let used = 1;
  for (let panel = waiting.pop(); panel; panel = waiting.pop()) {
    const { low, high, tail } = panel;
    // Close to a wide panel, a double pole on the left can look like one on the right. The halves will tell.
    const isLeaf = tail === 0 || high - low <= narrowest;
    if (panel.poleOnRight > (isLeaf ? 0 : 0.25)) return { unresolved, outcome: "rejected" };
    if (Number.isNaN(tail)) return { unresolved, outcome: "overflow" };
    if (tail === 0) continue;
    if (high - low <= narrowest) {
      unresolved.push(panel);
      continue;
    }
    if (used >= 24 + (unresolved.length > 0 ? 12 : 2) * depth) return { unresolved, outcome: "unfinished" };
    const [lower, upper] = [fitter.panel(low, (low + high) / 2), fitter.panel((low + high) / 2, high)];
    waiting.push(...(lower.tail > upper.tail ? [upper, lower] : [lower, upper]));
    used += 2;
  }
  return { unresolved, outcome: unresolved.length < 16 ? "finished" : "unfinished" };
}
