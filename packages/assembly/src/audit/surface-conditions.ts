// Checks consistency on a boundary or an interface, with no exact solution. Once the terms over the
// domain are integrated by parts, each test function and each of its derivatives has a coefficient
// at a point of the surface. A solution must make all of those coefficients vanish, for any h. That
// is possible only if they amount to no more conditions than the equation takes there.

import {
  constant,
  mul,
  NORMAL,
  neg,
  type Scalar,
  substitute,
  sum,
  variable,
  variablesOf,
  ZERO,
} from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { CHUNK, Evaluator } from '../evaluation/evaluator.js';
import { sideFor } from '../evaluation/field-tables.js';
import { isDiffusive, isPressure, velocityOf } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { withoutSides } from '../language/linearisation.js';
import { MapJacobian } from '../language/map-symbols.js';
import { onSide } from '../language/scope.js';
import { Jet } from '../language/symbols.js';
import type { Term } from '../language/term.js';
import { countConditions, type Equation } from './condition-count.js';
import { dependsOnCellSize, isCellSize } from './stability.js';

/** A point where a surface's terms ask too much. */
export interface SurfaceFault {
  readonly surface: 'boundary' | 'interface';
  readonly at: readonly number[];
  /** Infinite if the conditions contradict one another. */
  readonly imposed: number;
  readonly allowed: number;
}

const POINTS_PER_MEASURE = 8;
/** The coefficients are taken at the cell's size times each of these. */
const SIZE_FACTORS = [1, 0.37];

const isUnknown = (input: unknown): input is Jet =>
  input instanceof Jet && input.field.role === 'unknown';

export function isOnSurface({ measure: { definition } }: Term): boolean {
  return (
    definition.isInterface || (definition.role === 'boundary' && definition.domains.length === 1)
  );
}

/**
 * The number of conditions that the equations take on a surface: one for each component, but none
 * for a pressure, and only one for Darcy's velocity.
 */
function conditionsTaken(form: WeakForm, measure: Measure, equations: readonly Equation[]): number {
  const counts = form.unknowns.blocks.map(({ field: { name, space, offset } }) => {
    if (space.continuity === 'global' || isPressure(form, name)) return 0;
    if (space.set !== space.domain.active)
      return equations.some(({ test }) => test.field.offset === offset) ? space.components : 0;
    const own = name === velocityOf(form) && !isDiffusive(form, name) ? 1 : space.components;
    return own * measure.definition.domains.length;
  });
  return counts.reduce((a, b) => a + b);
}

/** A formula of the domain, on one side of a surface. */
function onSurface(item: Scalar, side: number, measure: Measure): Scalar {
  const sided = measure.definition.domains.length === 2 ? onSide(item, side) : item;
  const jets = variablesOf([sided]).filter((input) => input instanceof Jet);
  return substitute(
    sided,
    new Map(jets.map((jet) => [jet.key, variable(jet.onSide(sideFor(jet, measure)))])),
  );
}

/** What integration by parts brings to a surface. Stabilising terms vanish with h, and are left out. */
function fluxes(volume: readonly Term[], measure: Measure): Equation[] {
  const { map } = measure.domain.mesh;
  const jacobian = map && new MapJacobian(map).tensor.items;
  const normalAlong = (axis: number): Scalar =>
    map && jacobian
      ? sum(map.graph.map((_, i) => mul(jacobian[i * map.dim + axis], variable(NORMAL[i]))))
      : variable(NORMAL[axis]);
  const summands = volume
    .flatMap(({ residual }) => residual)
    .filter(({ test }) => test.axes.length === 1);
  return summands.flatMap(({ test, coefficient }) => {
    const sizes = variablesOf([coefficient]).filter(isCellSize);
    const limit = substitute(coefficient, new Map(sizes.map(({ key }) => [key, ZERO])));
    const flux = mul(withoutSides(limit), normalAlong(test.axes[0]));
    return measure.definition.domains.map((_, side) => ({
      test: new Jet(test.field, test.component, [], side, test.part),
      coefficient: onSurface(side === 0 ? flux : neg(flux), side, measure),
    }));
  });
}

/**
 * The equations at some points of a measure, once for each size of cell. Every variable but the
 * jets of the unknowns is replaced by its value.
 */
function* samplesOf(
  measure: Measure,
  equations: readonly Equation[],
): Generator<{ at: number[]; h: number; copies: Equation[][] }> {
  const inputs = variablesOf(equations.map(({ coefficient }) => coefficient)).filter(
    (input) => !isUnknown(input),
  );
  const formulas = inputs.map(variable);
  const evaluator = new Evaluator(measure, formulas, [], []);
  const program = evaluator.compile(formulas);
  const read = measure.reader(1);
  const sites = Array.from({ length: measure.count }, (_, index) => index).filter(
    (index) => read(index).rule.count > 0,
  );
  const stride = Math.ceil(sites.length / POINTS_PER_MEASURE);
  for (const index of sites.filter((_, k) => k % stride === 0)) {
    const site = read(index);
    evaluator.load(site, 0);
    const values = evaluator.run(program);
    const copies = SIZE_FACTORS.map((factor) => {
      const numbers = new Map(
        inputs.map((input, k) => [
          input.key,
          constant(values[k * CHUNK] * (isCellSize(input) ? factor : 1)),
        ]),
      );
      return equations.map(({ test, coefficient }) => ({
        test,
        coefficient: substitute(coefficient, numbers),
      }));
    });
    const { dim, spaceDim } = measure.domain;
    yield { at: site.position(0).slice(0, spaceDim), h: site.cells[0].volume ** (1 / dim), copies };
  }
}

/** Why the argument above does not apply to a form, if it does not. */
function obstacleIn(
  form: WeakForm,
  volume: readonly Term[],
  measures: readonly Measure[],
): string | undefined {
  if (volume.length === 0) return 'it has no term over the domain itself';
  if (
    volume.some(
      ({ measure }) => measure.condition || measure.count !== measure.domain.interior.count,
    )
  )
    return 'its terms differ between parts of the domain';
  if (
    form.unknowns.blocks.some(
      ({ field }) => field.space.basis.transform && field.space.domain.mesh.map,
    )
  )
    return "its fields take Piola's map";
  const jets = volume
    .flatMap(({ residual }) => residual)
    .filter(({ coefficient }) => !dependsOnCellSize(coefficient));
  if (jets.some(({ test }) => test.axes.length > 1))
    return 'it has second derivatives of a test function';
  const diffusesAlong = form.terms
    .filter(isOnSurface)
    .flatMap(({ jacobian }) => jacobian)
    .some(
      ({ test, trial, coefficient }) =>
        test.axes.length * trial.axes.length > 0 && !dependsOnCellSize(coefficient),
    );
  if (diffusesAlong) return 'it has a differential equation along a surface';
  const onBoundary = measures.filter(({ definition }) => !definition.isInterface);
  const covered = onBoundary.reduce((total, own) => total + own.size(3), 0);
  const interfaces = measures.filter(({ definition }) => definition.isInterface);
  if (covered > (1 + 1e-4) * volume[0].measure.domain.boundary.size(3) || interfaces.length > 1)
    return 'its terms lie on surfaces that may overlap';
  return undefined;
}

/**
 * The first fault on the boundary or the interface, or the reason why this check cannot judge the
 * form.
 */
export function surfaceFault(form: WeakForm): { fault?: SurfaceFault; obstacle?: string } {
  const volume = form.terms.filter(({ measure }) => measure.definition.role === 'interior');
  const onSurfaces = form.terms.filter(isOnSurface);
  const measures = [...new Set(onSurfaces.map(({ measure }) => measure))];
  let obstacle = obstacleIn(form, volume, measures);
  if (obstacle) return { obstacle };
  for (const measure of measures) {
    const written = onSurfaces
      .filter((term) => term.measure === measure)
      .flatMap(({ residual }) => residual);
    // The equation of a global unknown holds only as an integral.
    const equations = [...written, ...fluxes(volume, measure)].filter(
      ({ test }) => test.field.space.continuity !== 'global',
    );
    const allowed = conditionsTaken(form, measure, equations);
    for (const { at, h, copies } of samplesOf(measure, equations)) {
      const imposed = countConditions(copies, h);
      if (imposed === undefined)
        obstacle = 'no state was found that meets its nonlinear conditions';
      else if (imposed > allowed)
        return {
          fault: {
            surface: measure.definition.isInterface ? 'interface' : 'boundary',
            at,
            imposed,
            allowed,
          },
        };
    }
  }
  return { obstacle };
}
