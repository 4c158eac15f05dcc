// A form's terms over the domain, integrated by parts: for each component of each test function, the
// equation that holds within a cell, the flux that must cross faces, and the stiffness that weighs both.

import {
  add,
  apply,
  constant,
  div,
  InputError,
  mul,
  NORMAL,
  neg,
  type Scalar,
  spatialDerivative,
  square,
  sub,
  sum,
  variable,
  ZERO,
} from '@cutfem/expressions';
import type { Domain, Measure } from '@cutfem/meshes';
import type { WeakForm } from '../language/form.js';
import { type JacobianSummand, withoutSides } from '../language/linearisation.js';
import { MapJet } from '../language/map-symbols.js';
import { onSide } from '../language/scope.js';
import { CellValue, type FieldSymbol, type Jet } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';

/** One scalar equation. No jet in it has a side. */
export interface Row {
  readonly field: FieldSymbol;
  readonly component: number;
  /** What multiplies the test function itself. */
  readonly source: Scalar;
  /** What multiplies its gradient, along each physical axis. */
  readonly flux: readonly Scalar[];
  /** The energy of the finest wave that a cell of some size holds, per unit of its square. */
  stiffness(size: Scalar): Scalar;
}

export const isOfRow = (
  { field, component }: Pick<Row, 'field' | 'component'>,
  jet: Jet,
): boolean => jet.field.offset === field.offset && jet.component === component;

const normal = NORMAL.map(variable);

/** A vector's component along the normal. */
export const alongNormal = (vector: readonly Scalar[]): Scalar =>
  sum(vector.map((own, axis) => mul(own, normal[axis])));

/** A residual's square over a stiffness, or zero where the equation has no stiffness. */
export const weighed = (residual: Scalar, stiffness: Scalar): Scalar =>
  apply('select', apply('less', ZERO, stiffness), div(square(residual), stiffness), ZERO);

export const jumpOf = (item: Scalar): Scalar => sub(onSide(item, 0), onSide(item, 1));

export const meanOf = (item: Scalar): Scalar =>
  div(add(onSide(item, 0), onSide(item, 1)), constant(2));

/** The strong residual. */
export const residualOf = ({ source, flux }: Row): Scalar =>
  sub(source, sum(flux.map((own, axis) => spatialDerivative(own, axis))));

/**
 * ‖e″‖/‖e′‖ on a cell of length 1, for the leading error e of degree p + 1, whose slope is Legendre's
 * polynomial. With it, the estimate of a smooth solution in 1D tends to the true error.
 */
export const waveNumberOf = (degree: number): number =>
  Math.sqrt(2 * degree * (degree + 1) * (2 * degree + 1));

/** A term's coefficients, made zero wherever in the domain the term does not apply. */
function restriction(
  { condition, definition, domain }: Measure,
  cellsOf: (elements: Int32Array) => Scalar,
): (coefficient: Scalar) => Scalar {
  const factors = [
    ...(condition ? [condition] : []),
    ...(definition.elements[0].length < domain.elementCount
      ? [cellsOf(definition.elements[0])]
      : []),
  ];
  return (coefficient) =>
    factors.reduce((own, factor) => apply('select', factor, own, ZERO), withoutSides(coefficient));
}

function stiffnessOf(
  rows: readonly Pick<Row, 'field' | 'component'>[],
  jacobian: readonly JacobianSummand[],
  degree: number,
  dim: number,
): (row: number, size: Scalar) => Scalar {
  const coupling = (i: number, j: number, size: Scalar): Scalar => {
    const wave = div(constant(waveNumberOf(degree)), size);
    const own = jacobian.filter(
      ({ test, trial }) => isOfRow(rows[i], test) && isOfRow(rows[j], trial),
    );
    return sum(
      own.map(({ test, trial, coefficient }) => {
        const order = test.axes.length + trial.axes.length;
        // A Laplacian has a summand for each axis, and a wave runs along one.
        return mul(
          apply('abs', coefficient),
          div(apply('pow', wave, constant(order)), constant(order > 1 ? dim : 1)),
        );
      }),
    );
  };
  return (i, size) => {
    const hasSlopes = jacobian.some(
      ({ test, trial }) =>
        isOfRow(rows[i], test) &&
        isOfRow(rows[i], trial) &&
        test.axes.length + trial.axes.length > 0,
    );
    if (hasSlopes || rows[i].field.space.components > 1) return coupling(i, i, size);
    // A pressure has its stiffness through the velocity, as in a Schur complement.
    const through = rows.map((_, j) =>
      j === i || coupling(j, j, size) === ZERO
        ? ZERO
        : div(mul(coupling(i, j, size), coupling(j, i, size)), coupling(j, j, size)),
    );
    return add(coupling(i, i, size), div(sum(through), constant(dim)));
  };
}

/** The fields that live in the domain, and so have an equation there. Multipliers and global unknowns have none. */
export function fieldsInDomain(form: WeakForm): FieldSymbol[] {
  return form.unknowns.blocks
    .map(({ field }) => field)
    .filter(
      ({ name, space }) =>
        space.continuity !== 'global' && !space.isTrace && !form.field(name).multiplierOn,
    );
}

/** The equations that some terms make for those fields. */
export function strongForm(
  form: WeakForm,
  all: readonly Integrand[],
  domain: Domain,
  degree: number,
  cellsOf: (elements: Int32Array) => Scalar,
): Row[] {
  const terms = all.filter(({ measure }) => measure.definition.role === 'interior');
  const restricted = <Summand extends { coefficient: Scalar }>(
    pick: (term: Integrand) => readonly Summand[],
  ): Summand[] =>
    terms.flatMap((term) => {
      const restrict = restriction(term.measure, cellsOf);
      return pick(term).map((own) => ({ ...own, coefficient: restrict(own.coefficient) }));
    });
  const [residual, jacobian] = [
    restricted((term) => term.residual),
    restricted((term) => term.jacobian),
  ];
  const rows = fieldsInDomain(form).flatMap((field) =>
    Array.from({ length: field.space.components }, (_, component) => ({ field, component })),
  );
  const stiffness = stiffnessOf(rows, jacobian, degree, domain.dim);
  const { map } = domain.mesh;
  return rows.map((row, i) => {
    if (stiffness(i, variable(new CellValue('h'))).value === 0)
      throw new InputError(
        `The error of "${row.field.name}" cannot be estimated, since its equation has no term over the domain itself.`,
        { subject: 'form' },
      );
    let source = ZERO;
    const flux = new Array<Scalar>(domain.spaceDim).fill(ZERO);
    for (const { test, coefficient } of residual.filter((own) => isOfRow(row, own.test))) {
      const [first, ...further] = test.axes;
      const lowered = further.reduce((own, axis) => neg(spatialDerivative(own, axis)), coefficient);
      if (first === undefined) source = add(source, coefficient);
      else if (!map) flux[first] = add(flux[first], lowered);
      // The test function is differentiated along the grid, which the map turns.
      else
        for (const k of flux.keys())
          flux[k] = add(flux[k], mul(lowered, variable(new MapJet(map, k, [first]))));
    }
    return { ...row, source, flux, stiffness: (size) => stiffness(i, size) };
  });
}
