import { doublesIn } from "../../linalg/operator.js";
import type { Scratch } from "../../wasm/scratch.js";
import type { Source } from "../system.js";
import type { Shape } from "./chains.js";
import { type Forcing, signalOf } from "./forcing.js";
import { KEPT, Panels } from "./panels.js";

/** The forcing up to time `end` as a source for the default integrator. */
export function sourceOf(
  forcing: Forcing,
  shape: Shape,
  end: number,
  breakpoints: readonly number[],
  scratch: Scratch,
): Source | undefined {
  const { chains } = forcing;
  const width = chains.reduce((sum, chain) => sum + chain.columns.length, 0);
  const signal = signalOf(forcing, shape);
  if (signal === undefined)
    return width === 0 ? undefined : { width, piece: () => ({ end: Infinity, chains }) };
  const panels = new Panels(signal, doublesIn(shape.size, shape.field), end, scratch, forcing.surveyTimes);
  const stops = [...breakpoints, ...forcing.terms.flatMap(({ onsets = [] }) => onsets)].sort((a, b) => a - b);
  return {
    width: width + KEPT,
    piece(start, precision) {
      const piece = panels.piece(start, Math.min(end, stops.find((t) => t > start) ?? end), precision);
      return { ...piece, chains: [...chains, ...piece.chains] };
    },
  };
}
