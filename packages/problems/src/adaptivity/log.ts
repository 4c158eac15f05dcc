// The record of a solve to a tolerance: its grids, and the time that they took.

import type { SolvedProblem } from '../analyses/run.js';
import { figuresOf } from '../convergence/converge.js';
import type { GridResult, OutputEstimate, RefinedProblem } from './result.js';

export class Log {
  readonly grids: GridResult[] = [];
  /** Sentences on why refinement stopped early. */
  readonly warnings: string[] = [];
  private readonly start = performance.now();
  private readonly seconds = { cut: 0, assemble: 0, solve: 0, estimate: 0 };

  constructor(readonly tolerance: number) {}

  add({ result, domain: { mesh } }: SolvedProblem): void {
    const cells = Math.max(...((mesh.lattice ?? mesh.tree?.base)?.counts ?? [mesh.cellCount]));
    this.grids.push({
      cells,
      levels: mesh.tree?.depth ?? 0,
      dofs: result.dofs,
      outputs: figuresOf(result),
    });
    for (const stage of ['cut', 'assemble', 'solve'] as const)
      this.seconds[stage] += result.seconds[stage];
  }

  /** Runs a step whose time counts as that of the estimates. */
  estimating<T>(step: () => T): T {
    const start = performance.now();
    try {
      return step();
    } finally {
      this.seconds.estimate += (performance.now() - start) / 1000;
    }
  }

  /** The last grid's answer, with its estimates. */
  answer(
    { result, domain, form, fields, draw }: SolvedProblem,
    estimates: Record<string, OutputEstimate>,
  ): RefinedProblem {
    const { tolerance } = this;
    return {
      domain,
      form,
      fields,
      draw,
      result: {
        ...result,
        warnings: [...result.warnings, ...this.warnings],
        seconds: { ...this.seconds, total: (performance.now() - this.start) / 1000 },
        tolerance,
        converged: Object.values(estimates).every(
          ({ status }) => status === 'converged' || status === 'zero',
        ),
        estimates,
        grids: [...this.grids],
      },
    };
  }
}
