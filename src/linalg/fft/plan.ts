import type { Pointer } from "../../wasm/scratch.js";

/** Forward is Σ xⱼ·exp(−2πi·jk/n), unscaled. Inverse has the other sign and divides by n. */
export type Direction = "forward" | "inverse";

/** A way to compute complex transforms of one length. */
export interface Plan {
  /**
   * Transforms `count` signals into consecutive rows of `output`, which must not overlap `input`.
   * Point j of signal s is the complex number at place j·stride + s·distance of `input`.
   */
  run(
    input: Pointer,
    output: Pointer,
    inverse: boolean,
    count: number,
    stride: number,
    distance: number,
  ): void;
}
