/** A sum that knows how much of it has cancelled. */
export class Sum {
  re: number = 0;
  im: number = 0;
  /** The sum of the terms' magnitudes. The rounding error is about ε times this. */
  bulk: number = 0;

  add(re: number, im: number): void {
    this.re += re;
    this.im += im;
    this.bulk += Math.abs(re) + Math.abs(im);
  }

  /** Whether the terms were at most `factor` times as large as their sum. */
  keeps(factor: number): boolean {
    return this.bulk <= factor * (Math.abs(this.re) + Math.abs(this.im));
  }
}
