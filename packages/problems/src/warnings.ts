import type { SolveReport } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';

const NOTABLE_IMBALANCE = 1e-6;

export function domainWarnings({ unresolvedCells: count }: Domain): string[] {
  if (count === 0) return [];
  return [
    `The shape has detail too fine to resolve in ${count} cell${count === 1 ? '' : 's'}, such as a cusp, ` +
      'and integrals are less accurate there. Compare with a finer mesh.',
  ];
}

export function solveWarnings({ nullity, imbalance }: SolveReport): string[] {
  if (nullity === 0) return [];
  const modes = nullity === 1 ? 'constant or rigid motion' : 'constants or rigid motions';
  const warnings = [
    `The conditions leave ${nullity} ${modes} free: the problem was solved modulo this null space, with zero mean.`,
  ];
  if (imbalance > NOTABLE_IMBALANCE) {
    warnings.push(
      `The loads have an imbalance of ${imbalance.toExponential(1)} of their total, which a uniform load cancelled.`,
    );
  }
  return warnings;
}
