/**
 * The symbol of h^−order·W, for products by FFT.
 *
 * A transform of the weights themselves would leave an error of ε·h^−order in each eigenvalue, which on a fine
 * grid swamps the small ones that govern the solution. So the twice summed weights are transformed, and
 * multiplied by the symbol −4·sin²(θ/2) of the second difference.
 */
import { fastLength } from "../../../linalg/fft/complex.js";
import type { TwistedFft } from "../../../linalg/fft/twisted.js";
import {
  emptySpectrum,
  type Spectrum,
  termsIn,
  writeSpectrum,
} from "../../../linalg/toeplitz/convolution.js";
import type { GridAxis } from "../../../pde/grid.js";
import { type Scratch, viewDoubles, withScratch, writeDoubles } from "../../../wasm/scratch.js";
import type { Weights } from "../model.js";
import { summedWeights } from "./weights.js";

/** The eigenvalues of a real circulant of even length that has the matrix as its leading block. */
export function embeddingSpectrum(
  kind: Weights,
  order: number,
  { intervals, step }: GridAxis,
  scratch: Scratch,
): Spectrum {
  const spectrum = emptySpectrum(2 * fastLength(intervals), "real", scratch);
  withScratch((work) => {
    const column = work.zeros(spectrum.length);
    writeDoubles(column, summedWeights(kind, order, intervals));
    writeSpectrum(column, spectrum);
  });
  return differenced(spectrum, step ** -order, 0);
}

/** The symbol at the points of a `transform` that reaches as many places as there are intervals. */
export function twistedSpectrum(
  kind: Weights,
  order: number,
  { intervals, step }: GridAxis,
  transform: TwistedFft,
  scratch: Scratch,
): Spectrum {
  const spectrum = emptySpectrum(transform.length, "complex", scratch);
  withScratch((work) =>
    transform.writeSymbol(
      spectrum.eigenvalues,
      work.copyIn(summedWeights(kind, order, intervals)),
      intervals,
    ),
  );
  return differenced(spectrum, step ** -order, 1 / 4);
}

/** Multiplies term k by `scale` and by the second difference's symbol at θ = 2π·(k − offset)/length. */
function differenced(spectrum: Spectrum, scale: number, offset: number): Spectrum {
  const { length, field } = spectrum;
  const eigenvalues = viewDoubles(spectrum.eigenvalues, 2 * termsIn(length, field));
  for (let k = 0; 2 * k < eigenvalues.length; k++) {
    const frequency = Math.min(k - offset, length + offset - k);
    const symbol = -4 * scale * Math.sin((Math.PI * frequency) / length) ** 2;
    eigenvalues[2 * k] *= symbol;
    eigenvalues[2 * k + 1] *= symbol;
  }
  return spectrum;
}
