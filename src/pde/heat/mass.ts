/**
 * The mass matrix, the tensor product of tridiag(1, 4, 1)/6 for each direction. Products and solves need no
 * entries, so those are assembled only for as long as something reads them.
 */
import type { Placed } from "../../linalg/direct/placed.js";
import type { Mass } from "../../linalg/direct/shifted.js";
import { doublesIn, type Field, type Solver } from "../../linalg/operator.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, withScratch } from "../../wasm/scratch.js";
import { type Assembled, assemble, type Coupling } from "./assembly.js";
import type { Integrands } from "./integrals.js";
import type { Direction, Mesh } from "./mesh.js";

const HAT_PRODUCTS: Integrands = {
  count: 1,
  uniform: true,
  sample: ([out]) => out.fill(1),
  factor: (_, test, trial) => test[0] * trial[0],
};

export class MassMatrix implements Mass, Solver {
  readonly field: Field = "real";
  readonly size: number;
  private knownCoupling: Coupling | undefined;

  /** @param stiffness It lends its pattern. */
  constructor(
    private readonly mesh: Mesh,
    private readonly stiffness: Placed,
  ) {
    this.size = mesh.size;
  }

  get coupling(): Coupling {
    this.knownCoupling ??= this.withEntries(({ coupling }) => coupling);
    return this.knownCoupling;
  }

  withEntries<T>(read: (entries: Assembled) => T): T {
    const { mesh, stiffness } = this;
    return withScratch((scratch) => read(assemble(mesh, stiffness.layout, HAT_PRODUCTS, scratch, stiffness)));
  }

  addTo(header: Pointer, re: number, im: number): void {
    this.withEntries(({ matrix }) => kernels().addStored(header, matrix.header, re, im));
  }

  readonly multiply = (x: Pointer, y: Pointer, field: Field): void =>
    withScratch((scratch) => {
      const [first, second] = this.passes(field);
      const half = second ? scratch.doubles(doublesIn(this.size, field)) : y;
      kernels().multiplyHatMass(half, x, ...first);
      if (second) kernels().multiplyHatMass(y, half, ...second);
    });

  readonly solve = (x: Pointer, field: Field): void =>
    withScratch((scratch) => {
      for (const pass of this.passes(field)) kernels().solveHatMass(x, scratch.doubles(pass[0]), ...pass);
    });

  readonly multiplyAdjoint = this.multiply;
  readonly solveAdjoint = this.solve;

  /** For each direction, what the kernels take after their pointers. */
  private passes(field: Field): [count: number, inner: number, outer: number, low: number, high: number][] {
    const { along, across } = this.mesh;
    const ends = ({ first, unknowns, nodes }: Direction): [number, number] => [
      first === 0 ? 2 : 4,
      first + unknowns === nodes ? 2 : 4,
    ];
    const passes: ReturnType<MassMatrix["passes"]> = [
      [along.unknowns, doublesIn(1, field), across.unknowns, ...ends(along)],
    ];
    if (across.nodes > 1)
      passes.push([across.unknowns, doublesIn(along.unknowns, field), 1, ...ends(across)]);
    return passes;
  }
}
