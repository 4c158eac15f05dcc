// The residuals of a flux whose normal component alone is continuous, as in Darcy flow, after
// Carstensen, "A posteriori error estimate for the mixed finite element method". Such a flux is
// tested by curls, on which its pressure does no work, so what counts is the curl of its source.

import {
  add,
  apply,
  div,
  mul,
  NORMAL,
  ONE,
  partial,
  rewrite,
  type Scalar,
  spatialDerivative,
  sub,
  substitute,
  sum,
  variable,
  ZERO,
} from '@cutfem/expressions';
import type { ResidualSummand } from '../language/linearisation.js';
import { withoutSides } from '../language/linearisation.js';
import { fieldTensor, HeldNormal, Jet } from '../language/symbols.js';
import { alongNormal, isOfRow, jumpOf, meanOf, type Row, weighed } from './strong-form.js';

export const isFluxLike = ({ field }: Pick<Row, 'field'>): boolean =>
  field.space.continuity === 'normal';

const normal = NORMAL.map(variable);

/** The rows of each flux. */
function fluxesOf(rows: readonly Row[]): Row[][] {
  const own = rows.filter(isFluxLike);
  return [...new Set(own.map(({ field }) => field))].map((field) =>
    own.filter((row) => row.field === field),
  );
}

const pairsOf = (flux: readonly Row[]): Row[][] =>
  flux.flatMap((a, k) => flux.slice(k + 1).map((b) => [a, b]));

/** The components of n × vector, for a vector by row. */
const across = (flux: readonly Row[], vectorAt: (row: Row) => Scalar): Scalar[] =>
  pairsOf(flux).map(([a, b]) =>
    sub(mul(vectorAt(a), normal[b.component]), mul(vectorAt(b), normal[a.component])),
  );

/** `length` is that of the finest wave in a cell of this size. */
export function inCells(rows: readonly Row[], size: Scalar, length: Scalar): Scalar[] {
  return fluxesOf(rows)
    .flatMap(pairsOf)
    .map(([a, b]) => {
      const curl = sub(
        spatialDerivative(a.source, b.component),
        spatialDerivative(b.source, a.component),
      );
      return weighed(mul(length, curl), a.stiffness(size));
    });
}

/** On a face or an interface: the jumps of the source along it, and of the flux through it. */
export function onFaces(
  rows: readonly Row[],
  size: Scalar,
  length: Scalar,
  isInterface: boolean,
): Scalar[] {
  return fluxesOf(rows).flatMap((flux) => {
    const stiffness = flux[0].stiffness(size);
    const along = across(flux, ({ source }) => jumpOf(source));
    const squares = along.map((own) => weighed(mul(length, own), meanOf(stiffness)));
    if (!isInterface) return squares;
    const through = alongNormal(fieldTensor(flux[0].field).items.map(jumpOf));
    return [...squares, weighed(mul(mul(length, through), meanOf(stiffness)), meanOf(stiffness))];
  });
}

/** What some terms of the boundary multiply the normal component of a flux's test function by. */
function normalPartOf(flux: readonly Row[], summands: readonly ResidualSummand[]): Scalar {
  const coefficientOf = (row: Row): Scalar =>
    sum(
      summands
        .filter(({ test }) => isOfRow(row, test) && test.axes.length === 0)
        .map(({ coefficient }) => withoutSides(coefficient)),
    );
  return alongNormal(flux.map(coefficientOf));
}

/**
 * On the boundary. Where the terms impose the flux, as `isHeld` says, it is their misfit. Elsewhere they
 * give the pressure, whose slope along the boundary must balance the source.
 */
export function onBoundary(
  rows: readonly Row[],
  size: Scalar,
  length: Scalar,
  summands: readonly ResidualSummand[],
  isHeld: Scalar,
): Scalar[] {
  return fluxesOf(rows).flatMap((flux) => {
    const { field } = flux[0];
    const stiffness = flux[0].stiffness(size);
    const normalPart = normalPartOf(flux, summands);
    const own = rewrite(normalPart, ({ variable: jet }) =>
      jet instanceof Jet && jet.field.role === 'unknown' && jet.field.offset !== field.offset
        ? ZERO
        : undefined,
    );
    const penalty = alongNormal(
      flux.map(({ component }) => partial(own, new Jet(field, component))),
    );
    const misfit = weighed(mul(length, own), div(mul(penalty, penalty), stiffness));
    const pressure = substitute(
      normalPart,
      new Map(NORMAL.map(({ key }, i) => [key, variable(new HeldNormal(i))])),
    );
    const slips = across(flux, ({ source, component }) =>
      add(source, spatialDerivative(pressure, component)),
    );
    return [
      apply(
        'select',
        isHeld,
        misfit,
        sum(slips.map((slip) => weighed(mul(length, slip), stiffness))),
      ),
    ];
  });
}

/** Where the terms give the pressure: a cell's conductance times the square of the solution's gap to it, and that conductance. */
export function pressureGap(
  rows: readonly Row[],
  size: Scalar,
  summands: readonly ResidualSummand[],
  isHeld: Scalar,
): Scalar[] {
  const [flux] = fluxesOf(rows);
  if (!flux) return [];
  const gap = add(
    normalPartOf(flux, summands),
    alongNormal(flux.map((row) => alongNormal(row.flux))),
  );
  return [gap, ONE].map((own) =>
    apply('select', isHeld, ZERO, weighed(own, mul(size, flux[0].stiffness(size)))),
  );
}
