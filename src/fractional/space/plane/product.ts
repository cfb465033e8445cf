/** Products with L on a plane: one Toeplitz product along every grid line of each axis. */
import { complexFft } from "../../../linalg/fft/complex.js";
import { doublesIn, type Field } from "../../../linalg/operator.js";
import { emptySpectrum, type Spectrum, termsIn } from "../../../linalg/toeplitz/convolution.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import { embeddingSpectrum } from "../line/spectrum.js";
import { type Term, termsOf } from "../line/terms.js";
import type { Sides } from "../model.js";
import { type Lines, linesAlong, type Panel, type Plane, panelsOf } from "./plane.js";

/** The signals that are moved together. Along y they take whole cache lines of the grid. */
const PANEL = 4;

/** Exact products with L and its transpose, for real or complex vectors. */
export class PlaneProduct {
  private readonly axes: readonly AxisProduct[];

  constructor(
    private readonly plane: Plane,
    scratch: Scratch,
  ) {
    this.axes = plane.grid.map((_, axis) => new AxisProduct(plane, axis, scratch));
  }

  /** Takes the coefficients, which it goes on reading where they are. */
  load(sides: readonly Sides[]): void {
    for (const [axis, product] of this.axes.entries()) product.load(sides[axis]);
  }

  /** y += L·x, for distinct x and y. */
  add(x: Pointer, y: Pointer, field: Field): void {
    for (const axis of this.axes) axis.add(x, y, field);
  }

  /** y += Lᵀ·x, for distinct x and y. */
  addAdjoint(x: Pointer, y: Pointer, field: Field): void {
    for (const axis of this.axes) axis.addAdjoint(x, y, field);
    this.plane.mask.confine(y, field);
  }
}

/**
 * The terms of one axis. Two real lines share each complex transform, of which a product takes three, or two
 * if one coefficient is a multiple of the other.
 */
class AxisProduct {
  private readonly lines: Lines;
  private readonly spectrum: Spectrum;
  private readonly merged: Pointer;
  /** The bytes from one signal of a panel to the next, which put them in different sets of the cache. */
  private readonly pitch: number;
  /** The padding of its signals stays zero. */
  private readonly padded: Pointer;
  private readonly transformed: Pointer;
  private readonly images: Pointer;
  private readonly filtered: Pointer;
  private terms: readonly Term[] = [];

  constructor(plane: Plane, axis: number, scratch: Scratch) {
    const half = embeddingSpectrum(plane.weights, plane.orders[axis], plane.grid[axis], scratch);
    this.lines = linesAlong(plane, axis);
    this.spectrum = wholeSpectrum(half, scratch);
    this.pitch = 16 * half.length + 64;
    const doubles = (Math.min(PANEL, this.lines.count) * this.pitch) / 8;
    [this.padded, this.transformed, this.images] = [0, 1, 2].map(() => scratch.zeros(doubles));
    [this.merged, this.filtered] = [0, 1].map(() => scratch.doubles(2 * half.length));
  }

  load(sides: Sides): void {
    this.terms = termsOf(sides, this.lines.count * this.lines.points, this.spectrum, this.merged);
  }

  add(x: Pointer, y: Pointer, field: Field): void {
    for (const panel of panelsOf(this.lines, field, PANEL)) {
      this.move(x, 0, field, panel, false);
      this.transform(panel);
      for (const { coefficient, eigenvalues, transposed } of this.terms) {
        this.filter(panel, eigenvalues, transposed);
        this.move(y, coefficient, field, panel, true);
      }
    }
  }

  addAdjoint(x: Pointer, y: Pointer, field: Field): void {
    for (const panel of panelsOf(this.lines, field, PANEL)) {
      for (const { coefficient, eigenvalues, transposed } of this.terms) {
        this.move(x, coefficient, field, panel, false);
        this.transform(panel);
        this.filter(panel, eigenvalues, !transposed);
        this.move(y, 0, field, panel, true);
      }
    }
  }

  /** Fills `padded` from the grid, or adds `images` to it. */
  private move(grid: Pointer, weights: Pointer, field: Field, panel: Panel, adding: boolean): void {
    const { points, pointStep, lineStep } = this.lines;
    kernels().movePanel(
      grid,
      weights,
      doublesIn(1, field) - 1,
      panel.first,
      panel.partStep,
      doublesIn(pointStep, field),
      points,
      2 * lineStep,
      panel.count,
      adding ? this.images : this.padded,
      this.pitch,
      adding,
    );
  }

  private transform({ count }: Panel): void {
    for (let at = 0; at < count * this.pitch; at += this.pitch)
      complexFft(this.padded + at, this.transformed + at, this.spectrum.length, "forward");
  }

  private filter({ count }: Panel, eigenvalues: Pointer, transposed: boolean): void {
    const { length } = this.spectrum;
    for (let at = 0; at < count * this.pitch; at += this.pitch) {
      kernels().fftWeigh(this.transformed + at, 16, eigenvalues, this.filtered, length, transposed);
      complexFft(this.filtered, this.images + at, length, "inverse");
    }
  }
}

/** The eigenvalues of a real circulant, with the conjugates that its spectrum leaves out. */
export function wholeSpectrum({ length, eigenvalues }: Spectrum, scratch: Scratch): Spectrum {
  const whole = emptySpectrum(length, "complex", scratch);
  const last = whole.eigenvalues + 16 * (length - 1);
  copyDoubles(eigenvalues, whole.eigenvalues, 2 * termsIn(length, "real"));
  kernels().fftCopy(eigenvalues + 16, 16, last, -16, (length - 1) >> 1, 1);
  kernels().fftCopy(eigenvalues + 24, 16, last + 8, -16, (length - 1) >> 1, -1);
  return whole;
}
