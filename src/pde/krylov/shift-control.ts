/**
 * The choice of the shift σ from step to step.
 *
 * A step of length τ that one space covers likes στ near 10. Where steps are cut, the spectrum is either
 * oscillatory, and στ near 30 goes furthest; or it is stiff, and each step leaves a smoother solution for
 * which a far smaller shift will do. So after a long step the shift drops, and if that does not pay, the
 * next drop waits twice as long.
 */

/** A factorisation serves while the shift wanted is within this factor of its own. */
const SLACK = 2.5;
const LARGEST_SHIFT = 1e300;

export class ShiftControl {
  /** The length of the last step, if that was cut. */
  lastCut: number | undefined;
  /** The length of the step before a drop that has yet to prove itself. */
  private beforeDrop: number | undefined;
  private wait = 0;
  private patience = 2;

  /**
   * @param product The στ to aim for.
   * @param least A lower bound for the first shift.
   * @param floor A lower bound for all of them.
   */
  constructor(
    private readonly product: number,
    private least: number,
    private readonly floor: number,
  ) {}

  /** The shift for a step with this typical time: `present` if that will do. */
  choose(time: number, present: number): number {
    const wanted = Math.min(LARGEST_SHIFT, Math.max(this.product / time, this.least, this.floor));
    return wanted < SLACK * present && present < SLACK * wanted ? present : wanted;
  }

  /** The step went as far as was asked. */
  completed(): void {
    this.lastCut = this.beforeDrop = undefined;
    if (this.wait-- <= 0) this.least /= 8;
  }

  /** The step was cut to `span`. */
  cut(shift: number, span: number): void {
    this.lastCut = span;
    if (this.beforeDrop !== undefined && span < 2 * this.beforeDrop)
      this.retreat(Math.max(span, this.beforeDrop));
    else if (shift * span > 60 && this.wait-- <= 0) {
      this.beforeDrop = span;
      this.least = 2 / span;
      this.lastCut = 8 * span;
    } else {
      this.beforeDrop = undefined;
      this.least = Math.sqrt(shift) * Math.sqrt(30 / span);
    }
  }

  /** No step could be taken. `stiffness` is the modulus of the fastest eigenvalue seen. */
  failed(shift: number, stiffness: number): void {
    if (this.beforeDrop !== undefined) this.retreat(this.beforeDrop);
    else {
      this.least = Math.max(8 * shift, Math.min(1e6 * shift, stiffness / 30 || 0));
      this.lastCut = undefined;
    }
  }

  private retreat(span: number): void {
    this.least = 30 / span;
    this.lastCut = span;
    this.beforeDrop = undefined;
    this.wait = this.patience;
    this.patience *= 2;
  }
}
