// The constraint (11) of Lozinski, "CutFEM without cutting the mesh cells". A multiplier imposes
// it: pinning a node would turn the data's discrete imbalance into a point load.

import { type FieldDeclaration, type FormOptions, type WeakForm, weakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { CellSet } from '@cutfem/meshes';
import { constants } from '@cutfem/spaces';
import { type Density, maxImbalance, total } from '../conditions/balance.js';
import type { PoissonProblem } from '../equations/poisson/problem.js';
import { connectedPieces, describePiece, oneOn } from './cells.js';

/** Whether a constant may be added to the solution on a piece. */
function isFree({ domain, reaction, boundary }: PoissonProblem, piece: CellSet): boolean {
  if (typeof reaction === 'number' && reaction !== 0) return false;
  const springs = boundary.map(({ measure, robin }): Density => [measure, robin?.coefficient]);
  return total(piece, 'abs(value)', [[domain.interior, reaction], ...springs]) === 0;
}

/** The net load as a share of the total. The multiplier would hide any amount of it. */
function checkedImbalance({ domain, source, boundary }: PoissonProblem, piece: CellSet): number {
  const fluxes = boundary.map(({ measure, neumann }): Density => [measure, neumann]);
  const loads: Density[] = [[domain.interior, source], ...fluxes];
  const share = Math.abs(total(piece, 'value', loads)) / total(piece, 'abs(value)', loads) || 0;
  if (share <= maxImbalance(domain)) return share;
  throw new InputError(
    `No boundary condition holds "u" on ${describePiece(piece)}, and its loads do not balance ` +
      `(the net load is ${Number((100 * share).toPrecision(2))}% of the total). Balance the loads, ` +
      'or add a Dirichlet or Robin condition there and use "nitsche".',
    { subject: 'boundary' },
  );
}

/**
 * Starts a form in `u`, with test function `v`, and any further fields, for a problem with no
 * Dirichlet data. Each piece that nothing holds gets zero mean over its whole cells.
 */
export function zeroMeanForm(
  problem: PoissonProblem,
  further: FormOptions<string> = { fields: {} },
): WeakForm {
  const space = problem.space();
  const free = connectedPieces(problem.domain).filter((piece) => isFree(problem, piece));
  const gauge = {
    modes: free.map((piece) => oneOn(piece, space)),
    imbalance: Math.max(0, ...free.map((piece) => checkedImbalance(problem, piece))),
  };
  const fields: Record<string, FieldDeclaration> = {
    u: { space, test: 'v', gauge },
    ...further.fields,
  };
  for (const [i, piece] of free.entries())
    fields[`lambda${i}`] = { space: constants(piece), test: `mu${i}` };
  const form = weakForm({ fields, data: further.data });
  for (const [i, piece] of free.entries()) form.add(piece.cells, `lambda${i}*v + u*mu${i}`);
  return form;
}
