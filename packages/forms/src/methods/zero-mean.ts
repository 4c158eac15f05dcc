// The constraint (11) of Lozinski, "CutFEM without cutting the mesh cells". A multiplier imposes
// it: pinning a node would turn the data's discrete imbalance into a point load.

import {
  Field,
  type FieldDeclaration,
  type FormOptions,
  integrate,
  type Value,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { LevelSet } from '@cutfem/geometry';
import type { CellSet, Domain, Measure } from '@cutfem/meshes';
import { constants, type Space } from '@cutfem/spaces';
import type { PoissonProblem } from '../equations.js';
import { connectedPieces, describePiece } from './cells.js';

/** A net load past this share of the total is the user's mistake, and not quadrature error. */
const MAX_IMBALANCE = 1e-3;
/** Data that balance on a shape do so on its interpolant only to within the distance between them. */
const MAX_INTERPOLATED_IMBALANCE = 0.05;

type Density = readonly [Measure, Value | undefined];

/** The share of its total by which a piece's load may fail to balance. */
export function maxImbalance({ shape, rule }: Domain): number {
  const isFitted = (shape instanceof LevelSet && shape.interpolationDegree) || rule?.options.degree;
  return isFitted ? MAX_INTERPOLATED_IMBALANCE : MAX_IMBALANCE;
}

/** The sum of the integrals of a formula of `value`, for each of some values over its measure. */
export function total(piece: CellSet, integrand: string, densities: readonly Density[]): number {
  let sum = 0;
  for (const [measure, value] of densities) {
    if (value === undefined || value === 0) continue;
    sum += integrate(measure.on(piece), integrand, { value }, { order: 7 });
  }
  return sum;
}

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
  );
}

function oneOn(piece: CellSet, space: Space): Field {
  const field = new Field(space);
  for (const element of piece.elements) {
    for (const node of space.nodesOf(element)) field.coefficients[node] = 1;
  }
  return field;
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
