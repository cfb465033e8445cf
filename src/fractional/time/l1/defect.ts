/** The product of the L1 rule's matrix with all the levels, in the memory that they occupy. */
import type { Progress } from "../../../core/progress.js";
import { fastLength } from "../../../linalg/fft/complex.js";
import { inverseRealFft, realFft, spectrumLength } from "../../../linalg/fft/real.js";
import { addMultiple } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch, withScratch, writeDoubles } from "../../../wasm/scratch.js";
import { couplingOf, neighbourOf, type Stencil } from "../stencil.js";
import type { Rule } from "./rule.js";

/** The unknowns whose series in time are gathered together. */
const BLOCK = 16;
/** The transforms of twice the length, and their tables, take about as much room as this many series. */
const TRANSFORM_SERIES = 24;

/** The series that are kept while a product is formed: a ring with an unknown's neighbours, and a block of results. */
export function productSeries(size: number, band: number): number {
  return ringLength(size, band) + Math.min(size, BLOCK) + TRANSFORM_SERIES;
}

function ringLength(size: number, band: number): number {
  return Math.min(size, BLOCK * (2 * Math.ceil(band / BLOCK) + 1));
}

/** Replaces the levels u by −(Σ g[n − i]·uⁱ + B·uⁿ). */
export function negateProduct(levels: Pointer, stencil: Stencil, rule: Rule, progress: Progress): void {
  const { size, width, height } = stencil;
  const { steps } = rule;
  const band = height > 1 ? width : 1;
  const length = ringLength(size, band);
  withScratch((scratch) => {
    const [ring, results] = [scratch.doubles(length * steps), scratch.doubles(Math.min(size, BLOCK) * steps)];
    const seriesOf = (k: number): Pointer => ring + 8 * steps * (k % length);
    const move = (first: number, series: Pointer, back: boolean): void =>
      kernels().transposeRuns(
        levels + 8 * first,
        size,
        series,
        steps,
        steps,
        Math.min(BLOCK, size - first),
        back,
      );
    const convolve = negatedConvolution(rule, scratch);
    for (let first = 0, gathered = 0; first < size; first += BLOCK) {
      const last = Math.min(size, first + BLOCK);
      for (; gathered < Math.min(size, last + band); gathered += BLOCK)
        move(gathered, seriesOf(gathered), false);
      for (let k = first; k < last; k++) {
        const result = results + 8 * steps * (k - first);
        convolve(seriesOf(k), result);
        for (let side = 0; side < 2 * stencil.grid.length; side++)
          addFlux(result, seriesOf, k, neighbourOf(stencil, k, side), couplingOf(stencil, k, side), steps);
      }
      move(first, results, true);
      progress(last / size);
    }
  });
}

/** Adds coupling·(neighbour − own), where a neighbour of −1 stands for zero. */
function addFlux(
  result: Pointer,
  seriesOf: (k: number) => Pointer,
  own: number,
  neighbour: number,
  coupling: number,
  steps: number,
): void {
  addMultiple(result, seriesOf(own), steps, -coupling, 0, "real");
  if (neighbour >= 0) addMultiple(result, seriesOf(neighbour), steps, coupling, 0, "real");
}

/** Returns a function that writes −Σ g[n − i]·uⁱ for one unknown, by transforms long enough not to wrap round. */
function negatedConvolution(
  { steps, weights }: Rule,
  scratch: Scratch,
): (series: Pointer, out: Pointer) => void {
  const length = 2 * fastLength(steps);
  const terms = spectrumLength(length);
  const [padded, signal] = [scratch.zeros(length), scratch.doubles(length)];
  const [symbol, spectrum] = [scratch.doubles(2 * terms), scratch.doubles(2 * terms)];
  writeDoubles(
    padded,
    weights.map((weight) => -weight),
  );
  realFft(padded, symbol, length);
  return (series, out) => {
    copyDoubles(series, padded, steps);
    realFft(padded, spectrum, length);
    kernels().fftWeigh(spectrum, 16, symbol, spectrum, terms, false);
    inverseRealFft(spectrum, signal, length);
    copyDoubles(signal, out, steps);
  };
}
