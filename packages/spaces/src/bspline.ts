import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import { closeUp, compacted, type Numbering, numberByPieces } from './numbering.js';
import {
  checkDegree,
  checkRegularity,
  checkTableSize,
  Space,
  type SpaceOptions,
  setAndComponents,
} from './space.js';
import { SplineAxis, SplineBasis } from './spline-basis.js';

/** The options of {@link bspline}. */
export interface SplineOptions extends SpaceOptions {
  /**
   * How many derivatives are continuous across the knots, from 0 to the degree less 1, which is the
   * default. One number, or an entry for each axis: a number, or one for each of its inner knots.
   */
  readonly regularity?: number | readonly (number | readonly number[])[];
}

function perAxis<T>(value: T | readonly T[], dim: number, what: string): readonly T[] {
  if (!Array.isArray(value)) return new Array<T>(dim).fill(value as T);
  if (value.length === dim) return value;
  throw new InputError(
    `Give one ${what}, or one for each of the ${dim} axes, not ${value.length}.`,
  );
}

function regularitiesOf(
  given: number | readonly number[],
  degree: number,
  knots: number,
): readonly number[] {
  if (Array.isArray(given) && given.length !== knots)
    throw new InputError(
      `An axis with ${knots} inner knots needs as many regularities, not ${given.length}.`,
      { subject: 'space' },
    );
  for (const own of [given].flat()) checkRegularity(own, degree);
  return Array.isArray(given) ? given : new Array<number>(knots).fill(given as number);
}

function numberSplines({ domain, elements }: CellSet, basis: SplineBasis): Numbering {
  const { axes, choices, size } = basis;
  const strides = axes.map((_, axis) =>
    axes.slice(0, axis).reduce((product, { count }) => product * count, 1),
  );
  const slots = strides[axes.length - 1] * axes[axes.length - 1].count;
  checkTableSize(domain, slots / domain.elementCount, basis.degree);
  const offsets = choices.map((index) =>
    index.reduce((sum, i, axis) => sum + i * strides[axis], 0),
  );
  const table = new Int32Array(domain.elementCount * size).fill(-1);
  for (const element of elements) {
    const box = basis.boxOf(element);
    const corner = axes.reduce(
      (sum, { spans }, axis) => sum + spans[box[axis]].first * strides[axis],
      0,
    );
    for (let i = 0; i < size; i++) table[element * size + i] = corner + offsets[i];
  }
  closeUp(
    table,
    basis.lattice,
    axes.map(({ count }) => count),
    (axis) => axes[axis].period,
  );
  return compacted(table, slots);
}

/**
 * Tensor-product B-splines on a Cartesian grid, whose planes are the knots. `degree` is from 1 to
 * 10: one number, or one for each axis.
 */
export function bspline(
  where: Domain | CellSet,
  degree: number | readonly number[],
  options: SplineOptions = {},
): Space {
  checkOptions('bspline', options, ['components', 'regularity']);
  const [set, components] = setAndComponents(where, options);
  const { domain } = set;
  const { lattice, reference, dim, map } = domain.mesh;
  if (!lattice || reference.simplex)
    throw new InputError(
      `B-splines need a Cartesian grid${domain.mesh.tree ? ' that is not refined locally' : ''}.`,
      { subject: 'space' },
    );
  const degrees = perAxis(degree, dim, 'degree');
  for (const own of degrees) checkDegree(own, 1);
  const given = perAxis(options.regularity ?? degrees.map((own) => own - 1), dim, 'regularity');
  const regularities = given.map((own, axis) =>
    regularitiesOf(own, degrees[axis], lattice.counts[axis] - 1).map((wanted, k) => {
      // A smooth function, seen through a spline map, is only as smooth as the map.
      const knot = map?.knots?.[axis].indexOf(lattice.planes[axis][k + 1]) ?? -1;
      return Math.min(wanted, map?.smoothness?.[axis][knot - 1] ?? wanted);
    }),
  );
  // A spline map's ends meet with no more than continuity.
  const seams = given.map((own, axis) =>
    lattice.periods[axis] === 0 ? undefined : map?.knots ? 0 : Math.min(...[own].flat()),
  );
  const axes = degrees.map(
    (own, axis) => new SplineAxis(lattice.planes[axis], own, regularities[axis], seams[axis]),
  );
  const basis = new SplineBasis(domain, lattice, axes);
  checkTableSize(domain, basis.size, basis.degree);
  const numbering = numberByPieces(set, domain.active, basis.size, (cells) =>
    numberSplines(cells, basis),
  );
  const regularity = [...regularities.flat(), ...seams.flatMap((own) => own ?? [])].reduce(
    (a, b) => Math.min(a, b),
    basis.degree - 1,
  );
  return new Space(set, basis, 'continuous', components, numbering, { regularity });
}
