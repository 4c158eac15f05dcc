import { InputError } from '@cutfem/expressions';

/** Keeps a search linear in the number of triangles, however they lie. */
export class Budget {
  private left: number;

  /** `reason` is the message when it runs out. */
  constructor(
    triangles: number,
    private readonly reason: string,
  ) {
    this.left = 1e8 + 2000 * triangles;
  }

  /** A step is about one test of a box. */
  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new OverBudget(this.reason);
  }
}

export class OverBudget extends InputError {}
