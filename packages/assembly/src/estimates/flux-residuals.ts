// The residuals of a flux whose normal component alone is continuous, as in Darcy flow, after
// Carstensen, "A posteriori error estimate for the mixed finite element method". Such a flux is
// tested by curls, on which its pressure does no work, so what counts is the curl of its source.

import {
  add,
  apply,
  constant,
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
import { jetsOf, type ResidualSummand, withoutSides } from '../language/linearisation.js';
import { type FieldSymbol, HeldNormal, Jet } from '../language/symbols.js';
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

/** A formula with only some of the unknown fields. The others are taken as zero. */
const keeping = (formula: Scalar, accept: (field: FieldSymbol) => boolean): Scalar =>
  rewrite(formula, ({ variable: jet }) =>
    jet instanceof Jet && jet.field.role === 'unknown' && !accept(jet.field) ? ZERO : undefined,
  );

const withoutPressure = (formula: Scalar): Scalar =>
  keeping(formula, (field) => isFluxLike({ field }));

/** What must be a gradient, whether the form has the pressure by its gradient or by parts. */
export const driveOf = ({ source }: Row): Scalar => withoutPressure(source);

/** `length` is that of the finest wave in a cell of this size. */
export function inCells(rows: readonly Row[], size: Scalar, length: Scalar): Scalar[] {
  return fluxesOf(rows)
    .flatMap(pairsOf)
    .map(([a, b]) => {
      const curl = sub(
        spatialDerivative(driveOf(a), b.component),
        spatialDerivative(driveOf(b), a.component),
      );
      return weighed(mul(length, curl), a.stiffness(size));
    });
}

/** On a face or an interface: the jump of the drive along it. */
export function onFaces(rows: readonly Row[], size: Scalar, length: Scalar): Scalar[] {
  return fluxesOf(rows).flatMap((flux) =>
    across(flux, (row) => jumpOf(driveOf(row))).map((own) =>
      weighed(mul(length, own), meanOf(flux[0].stiffness(size))),
    ),
  );
}

/** What a surface's terms multiply the normal component of a flux's test function by, on its first side. */
function normalPartOf(flux: readonly Row[], summands: readonly ResidualSummand[]): Scalar {
  const coefficientOf = (row: Row): Scalar =>
    sum(
      summands
        .filter(({ test }) => isOfRow(row, test) && test.axes.length === 0 && test.side === 0)
        .map(({ coefficient }) => coefficient),
    );
  return keeping(
    alongNormal(flux.map(coefficientOf)),
    ({ space }) => space.continuity !== 'global',
  );
}

/** The pressure that the boundary's terms stand for, less the solution's own. */
const gapOf = (flux: readonly Row[], summands: readonly ResidualSummand[]): Scalar =>
  add(
    withoutSides(normalPartOf(flux, summands)),
    alongNormal(flux.map((row) => alongNormal(row.flux))),
  );

/** The energy of the penalty by which a surface's terms impose a flux, or its continuity. */
export function penaltyEnergy(rows: readonly Row[], summands: readonly ResidualSummand[]): Scalar {
  const energies = fluxesOf(rows).map((flux) => {
    const own = withoutPressure(normalPartOf(flux, summands));
    return weighed(
      own,
      alongNormal(
        flux.map(({ field, component }) => partial(own, new Jet(field, component, [], 0))),
      ),
    );
  });
  return sum(energies);
}

/** 1 where the boundary's terms impose a flux. They then hardly depend on the pressure. */
export function imposesFlux(rows: readonly Row[], summands: readonly ResidualSummand[]): Scalar {
  const [flux] = fluxesOf(rows);
  const gap = flux ? gapOf(flux, summands) : ZERO;
  const rates = jetsOf([gap], 'unknown')
    .filter((jet) => !isFluxLike(jet))
    .map((jet) => apply('abs', partial(gap, jet)));
  return apply('less', sum(rates), constant(0.5));
}

/** Where the boundary's terms give the pressure, its slope along the boundary must balance the drive. */
export function slips(
  rows: readonly Row[],
  size: Scalar,
  length: Scalar,
  summands: readonly ResidualSummand[],
): Scalar[] {
  const held = new Map(NORMAL.map(({ key }, i) => [key, variable(new HeldNormal(i))]));
  return fluxesOf(rows).flatMap((flux) => {
    const pressure = substitute(withoutPressure(gapOf(flux, summands)), held);
    const along = across(flux, (row) =>
      add(driveOf(row), spatialDerivative(pressure, row.component)),
    );
    return along.map((slip) => weighed(mul(length, slip), flux[0].stiffness(size)));
  });
}

/** There too: a cell's conductance times the square of the solution's gap to that pressure, and the conductance alone. */
export function pressureGap(
  rows: readonly Row[],
  size: Scalar,
  summands: readonly ResidualSummand[],
): Scalar[] {
  const [flux] = fluxesOf(rows);
  return flux
    ? [gapOf(flux, summands), ONE].map((own) => weighed(own, mul(size, flux[0].stiffness(size))))
    : [];
}
