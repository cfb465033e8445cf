import { fastLength } from "../../../linalg/fft/complex.js";
import { spectrumLength } from "../../../linalg/fft/real.js";
import { emptySpectrum, type Spectrum, writeSpectrum } from "../../../linalg/toeplitz/convolution.js";
import type { GridAxis } from "../../../pde/grid.js";
import { type Scratch, viewDoubles, withScratch, writeDoubles } from "../../../wasm/scratch.js";
import type { Weights } from "../model.js";
import { summedWeights } from "./weights.js";

/**
 * The eigenvalues of a real circulant of even length that has h^−order·W as its leading block.
 *
 * A transform of the weights themselves would leave an error of ε·h^−order in each, which on a fine grid swamps
 * the small ones that govern the solution. So the twice summed weights are transformed, and multiplied by the
 * symbol −4·sin²(θ/2) of the second difference.
 */
export function embeddingSpectrum(
  kind: Weights,
  order: number,
  { intervals, step }: GridAxis,
  scratch: Scratch,
): Spectrum {
  const length = 2 * fastLength(intervals);
  const spectrum = emptySpectrum(length, "real", scratch);
  withScratch((work) => {
    const column = work.zeros(length);
    writeDoubles(column, summedWeights(kind, order, intervals));
    writeSpectrum(column, spectrum);
  });
  const eigenvalues = viewDoubles(spectrum.eigenvalues, 2 * spectrumLength(length));
  const scale = -4 * step ** -order;
  for (let k = 0; 2 * k < eigenvalues.length; k++) {
    const symbol = scale * Math.sin((Math.PI * k) / length) ** 2;
    eigenvalues[2 * k] *= symbol;
    eigenvalues[2 * k + 1] *= symbol;
  }
  return spectrum;
}
