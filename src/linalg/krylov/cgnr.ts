import { fillDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { doublesIn } from "../operator.js";
import { addMultiple, norm, setMultiple, setQuotient } from "../vector.js";
import type { Cycle, Preconditioned } from "./iteration.js";

/**
 * Conjugate gradients on the normal equations BᴴB·d = Bᴴr. The residual and the search direction are
 * scaled to unit length, so that nothing is as large or as small as ‖B‖². Use it as
 * `new Iteration(Cgnr, system, scratch).solve(b, x, controls)`.
 *
 * @see Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems", 1952.
 */
export class Cgnr implements Cycle {
  private readonly doubles: number;
  private readonly direction: Pointer;
  private readonly image: Pointer;

  constructor(
    private readonly matrix: Preconditioned,
    scratch: Scratch,
  ) {
    this.doubles = doublesIn(matrix.size, matrix.field);
    this.direction = scratch.doubles(this.doubles);
    this.image = scratch.doubles(this.doubles);
  }

  run(r: Pointer, d: Pointer, proceed: (share: number) => boolean): void {
    const { matrix, doubles, direction, image } = this;
    const length = norm(r, doubles);
    setQuotient(r, r, doubles, length);
    fillDoubles(d, doubles, 0);
    fillDoubles(direction, doubles, 0);
    let share = 1;
    let lastSlope = 1;
    let reach = 0;
    let largestStretch = 0;
    do {
      matrix.applyAdjoint(r, image);
      const slope = norm(image, doubles);
      // The residual is orthogonal to the range of B: d is a least-squares solution.
      if (slope <= 4 * Number.EPSILON * largestStretch * share) break;
      if (reach > 0) addMultiple(image, direction, doubles, (slope / lastSlope) ** 2 * reach, 0, "real");
      reach = norm(image, doubles);
      setQuotient(direction, image, doubles, reach);
      matrix.apply(direction, image);
      const stretch = norm(image, doubles);
      if (stretch === 0) break;
      const step = ((slope / stretch) * (slope / reach)) / stretch;
      addMultiple(d, direction, doubles, step, 0, "real");
      addMultiple(r, image, doubles, -step, 0, "real");
      share = norm(r, doubles);
      lastSlope = slope;
      largestStretch = Math.max(largestStretch, stretch);
    } while (proceed(share));
    setMultiple(d, d, doubles, length, 0, "real");
  }
}
