/** b(t) after it has been checked, in the forms that the integrators draw on. */
import type { Transform } from "../../formula/transform.js";
import { doublesIn } from "../../linalg/operator.js";
import { addMultiple, maxNorm } from "../../linalg/vector.js";
import {
  fillDoubles,
  type Pointer,
  type Scratch,
  viewDoubles,
  withScratch,
  writeDoubles,
} from "../../wasm/scratch.js";
import type { Chain } from "../system.js";
import { type Shape, writeValue } from "./chains.js";

/** A real function at some times, and what each of the values may be off by. */
export interface Samples {
  readonly values: Float64Array;
  readonly errors?: Float64Array;
}

/** A vector times a real function of time. */
export interface Term {
  readonly vector: Pointer;
  sample(times: Float64Array): Samples;
  /** The function's Laplace transform, if that is how it was given. */
  readonly transform?: Transform;
  /** The times at which the function is known to change its form. */
  readonly onsets?: readonly number[];
  /** The time of an impulse. Only the transform shows it, so `sample` then throws. */
  readonly impulse?: number | undefined;
}

/** The sum of its three parts. It has `terms` or `whole`, not both. */
export interface Forcing {
  readonly chains: readonly Chain[];
  readonly terms: readonly Term[];
  /** Gives all the doubles of the vector at a time. They last until the next call. */
  readonly whole?: ((t: number) => ArrayLike<number>) | undefined;
  /** The ascending times at which to look for narrow features, if they are not to be spread evenly. */
  readonly surveyTimes?: Float64Array | undefined;
}

/** What is known by its samples only: a few channels, or one for each double of the vector. */
export interface Signal {
  readonly channels: number;
  /** How many samples can be afforded to look for narrow features. */
  readonly surveySize: number;
  /** Hands over the channels at each time in turn, with the most that they may be off by. */
  sample(times: Float64Array, take: (k: number, values: ArrayLike<number>, error: number) => void): void;
  /** Writes the vector that values of the channels stand for. */
  expand(values: Pointer, out: Pointer): void;
}

export function signalOf({ terms, whole }: Forcing, { size, field }: Shape): Signal | undefined {
  const doubles = doublesIn(size, field);
  if (whole) {
    return {
      channels: doubles,
      surveySize: Math.max(256, Math.min(4096, Math.floor(2 ** 19 / doubles))),
      sample(times, take) {
        for (const [k, t] of times.entries()) take(k, whole(t), 0);
      },
      expand: (values, out) => writeDoubles(out, viewDoubles(values, doubles)),
    };
  }
  if (terms.length === 0) return undefined;
  const sizes = terms.map(({ vector }) => maxNorm(vector, doubles));
  return {
    channels: terms.length,
    surveySize: terms.some(({ transform }) => transform) ? 128 : 4096,
    sample(times, take) {
      const samples = terms.map((term) => term.sample(times));
      for (let k = 0; k < times.length; k++) {
        let error = 0;
        for (const [j, { errors }] of samples.entries())
          if (errors && sizes[j]) error += sizes[j] * errors[k];
        take(
          k,
          samples.map(({ values }, j) => sizes[j] * values[k]),
          error,
        );
      }
    },
    expand(values, out) {
      fillDoubles(out, doubles, 0);
      for (const [j, { vector }] of terms.entries()) {
        if (sizes[j] > 0)
          addMultiple(out, vector, size, viewDoubles(values, terms.length)[j] / sizes[j], 0, field);
      }
    },
  };
}

/** The vectors b(t) at the `times`. */
export function valuesOf(forcing: Forcing, times: Float64Array, shape: Shape, scratch: Scratch): Pointer[] {
  const doubles = doublesIn(shape.size, shape.field);
  const vectors = Array.from(times, (t) => {
    const vector = scratch.doubles(doubles);
    writeValue(vector, forcing.chains, t, shape);
    return vector;
  });
  const signal = signalOf(forcing, shape);
  signal?.sample(times, (k, values) =>
    withScratch((work) => {
      const part = work.doubles(doubles);
      signal.expand(work.copyIn(values), part);
      addMultiple(vectors[k], part, doubles, 1, 0, "real");
    }),
  );
  return vectors;
}
