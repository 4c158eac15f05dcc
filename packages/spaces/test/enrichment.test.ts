import { formula } from '@cutfem/expressions';
import { ball, formulaMap, nurbsMap } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import {
  bspline,
  constants,
  densities,
  enrichedByGraphs,
  lagrange,
  raviartThomas,
} from '../dist/index.js';
import {
  countsIn,
  expectContinuous,
  expectDerivatives,
  expectField,
  expectPolynomials,
  fieldOf,
  gridIn,
  KNOTS,
  MESHES,
  product,
  unitSquare,
} from './support.js';

const graphsOf = (dim, ...texts) => texts.map((text) => formula(text, { dim }).items[0]);

describe.each(MESHES)('enrichment on a $name', ({ dim, domain }) => {
  const plain = lagrange(domain, 2);
  const functions = graphsOf(dim, 'sin(3*x + y)', 'exp(y)');
  const cells = domain.active;
  /** The coefficients that are a function of position at the new nodes of enrichment 0, and otherwise zero. */
  const onFirst = (space, f) =>
    Float64Array.from({ length: space.size }, (_, node) =>
      node >= plain.size && (node - plain.size) % 2 === 0 ? f(space.coordinates[1][node]) : 0,
    );

  test('by whole functions adds just those', () => {
    const space = enrichedByGraphs(plain, [{ functions, cells }]);
    expect(space.size).toBe(plain.size + 2);
    expectField(
      space,
      onFirst(space, () => 1),
      ([x, y]) => [Math.sin(3 * x + y)],
    );
    expectPolynomials(space, 2);
    expectDerivatives(space);
  });

  test('at every vertex holds the functions times the linear ones', () => {
    const space = enrichedByGraphs(plain, [{ functions, cells, vertices: () => true }]);
    expect(space.size).toBe(plain.size + 2 * product(countsIn(dim).map((count) => count + 1)));
    expectField(
      space,
      onFirst(space, (y) => 1 + y),
      ([x, y]) => [(1 + y) * Math.sin(3 * x + y)],
    );
    expectDerivatives(space);
  });

  test('at some vertices is continuous', () => {
    const space = enrichedByGraphs(plain, [{ functions, cells, vertices: ([, y]) => y > 0.7 }]);
    // Those of the top layer.
    const layer = product(
      countsIn(dim)
        .toSpliced(1, 1)
        .map((count) => count + 1),
    );
    expect(space.size).toBe(plain.size + 2 * layer);
    expectContinuous(space);
  });
});

test('spaces made from an enriched one know the plain one', () => {
  const domain = cut(unitSquare(7), ball([0.5, 0.49], 0.44));
  const plain = lagrange(domain, 1);
  const space = enrichedByGraphs(plain, [
    { functions: graphsOf(2, 'exp(x)'), cells: domain.active },
  ]);
  for (const own of [plain, space, space.constrained(new Map()), densities(space)])
    expect(own.plain).toBe(plain);
});

test('an enrichment that cannot be used is refused', () => {
  const domain = cut(gridIn(2));
  const use = (space, text = 'exp(x)', vertices = undefined) =>
    enrichedByGraphs(space, [{ functions: graphsOf(2, text), cells: space.set, vertices }]);
  const plain = lagrange(domain, 1);
  for (const space of [use(plain), constants(domain), raviartThomas(domain, 0)])
    expect(() => use(space)).toThrow(/Only a space of scalar polynomials or splines/);
  expect(() => use(plain, 'x', () => false)).toThrow(/has no cell or vertex/);
  const field = fieldOf(use(plain, 'log(x - 2)'), []);
  expect(() => field(0, [0.1, 0.2, 0])).toThrow(/NaN or infinite at .0.1, 0.2/);
});

describe('densities', () => {
  const domain = cut(
    grid({ knots: KNOTS.slice(0, 2), map: formulaMap(['x + 0.1*y^2', 'y*(1 + x)']) }),
  );

  test('are the same functions of the grid, marked for division by the determinant', () => {
    const plain = bspline(domain, 2);
    const space = densities(plain);
    expect([space.size, space.regularity]).toEqual([5 * 4, 1]);
    expect([space.basis.transform, plain.basis.transform]).toEqual(['density', undefined]);
    expectPolynomials(space, 2);
  });

  test('are once less smooth than a spline map', () => {
    // Quadratic in x with one simple knot, so once differentiable: its determinant is only continuous.
    const points = [0, 0.2, 0.7, 1].map((x) => [
      [x, 0],
      [x, 1 + x * x],
    ]);
    const mapped = cut(grid({ cells: 4, map: nurbsMap({ points, degree: [2, 1] }) }));
    const plain = bspline(mapped, 3);
    expect([plain.regularity, densities(plain).regularity]).toEqual([1, 0]);
  });
});
