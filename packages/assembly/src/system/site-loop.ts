// The element loop.

import type { BlockWriter } from '@cutfem/solvers';
import type { Condenser } from './condenser.js';
import type { LocalSystem } from './local-system.js';

/** Where one integrand's results go. What is absent is not computed. */
export interface Destination {
  /** The global vector, by coefficient, from which each element vector is subtracted. */
  readonly rhs?: Float64Array;
  /** One writer for each dense submatrix of the element matrix. */
  readonly writers?: readonly BlockWriter[];
  readonly condenser: Condenser;
  /** 1 for each site whose rows all repeat others, and so are not stored. */
  readonly isRepeat?: Uint8Array;
}

/** A function that assembles a range of an integrand's sites. */
export function siteLoop(
  local: LocalSystem,
  { rhs, writers, condenser, isRepeat }: Destination,
): (from: number, to: number) => void {
  const { size, coefficients, submatrices } = local;
  const vectorTarget = local.hasVector ? rhs : undefined;
  /**
   * The shared element matrix that the writers were last given. If it comes again, they need not
   * sort its entries anew.
   */
  let written: Float64Array | undefined;
  return (from, to) => {
    for (let index = from; index < to; index++) {
      const wantsMatrix = writers !== undefined && !isRepeat?.[index];
      if (!wantsMatrix && !vectorTarget) continue;
      if (!local.integrate(index, vectorTarget !== undefined, wantsMatrix)) continue;
      const { vector, matrix } = local;
      local.number(index);
      if (vectorTarget) for (let i = 0; i < size; i++) vectorTarget[coefficients[i]] -= vector[i];
      if (!wantsMatrix) continue;
      const isUnchanged = matrix === written;
      written = local.isMatrixShared ? matrix : undefined;
      for (let k = 0; k < submatrices.length; k++) {
        condenser.number(submatrices[k].pick(coefficients));
        const block = condenser.condense(submatrices[k].blockOf(matrix, isUnchanged));
        writers[k].add(condenser.size, condenser.unknowns, block, isUnchanged && condenser.isPlain);
      }
    }
  };
}
