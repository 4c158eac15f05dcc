import { cut } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { bspline, splineVectors } from '../dist/index.js';
import {
  countsIn,
  expectClose,
  expectDerivatives,
  expectDivergenceIn,
  expectField,
  expectPartitionOfUnity,
  expectPolynomials,
  fieldOf,
  gridIn,
  interpolant,
  jumpsOf,
  KNOTS,
  largestFluxJump,
  largestJump,
  pointIn,
  product,
  someNumbers,
  unitSquare,
  unitVector,
} from './support.js';

/** Curry and Schoenberg's count: each inner knot adds degree − regularity splines to the polynomials. */
const splinesOn = (cells, degree, regularity) => degree + 1 + (cells - 1) * (degree - regularity);

/** The jumps of a derivative along an axis, on the faces across that axis. */
const jumpsAcross = (space, axis, order) =>
  jumpsOf(space, someNumbers(space.size), new Array(order).fill(axis)).filter(
    ({ normal }) => Math.abs(normal[axis]) > 0.5,
  );

describe.each([
  [2, 1, 0],
  [2, 2, 1],
  [2, 3, 0],
  [2, 3, 1],
  [2, 5, 4],
  [3, 2, 1],
  [3, 3, 1],
])('in %dD, splines of degree %d and regularity %d', (dim, degree, regularity) => {
  const space = bspline(cut(gridIn(dim)), degree, { regularity });

  test('have the dimension of their knots', () => {
    expect(space.size).toBe(
      product(countsIn(dim).map((cells) => splinesOn(cells, degree, regularity))),
    );
  });
  test('sum to 1', () => expectPartitionOfUnity(space));
  test('are not negative', () => {
    for (const element of space.set.elements.filter((own) => own % 5 === 0)) {
      const values = Array.from(
        space.nodesOf(element),
        (node) => fieldOf(space, unitVector(space.size, node))(element, pointIn(space, element))[0],
      );
      expect(Math.min(...values)).toBeGreaterThan(0);
    }
  });
  test('hold the polynomials of their degree', () => expectPolynomials(space, degree));
  test('have the derivatives of their values', () => expectDerivatives(space, 3));
  test('give the coordinates from their Greville points', () => {
    for (const [axis, own] of space.coordinates.entries())
      expectField(space, own, (point) => [point[axis]]);
  });
  test('are just as smooth as stated', () => {
    expect(space.regularity).toBe(regularity);
    for (let axis = 0; axis < dim; axis++) {
      for (let order = 0; order <= regularity; order++)
        expect(largestJump(jumpsAcross(space, axis, order))).toBeLessThan(1e-11 * 10 ** order);
      expect(largestJump(jumpsAcross(space, axis, regularity + 1))).toBeGreaterThan(0.1);
    }
  });
});

test('the uniform cubic spline is 1/6, 2/3 and 1/6 at its knots', () => {
  const space = bspline(cut(unitSquare([8, 1])), [3, 1]);
  const centred = space.coordinates[0].map((x) => Number(Math.abs(x - 0.5) < 1e-9));
  const field = fieldOf(space, centred);
  expectClose(
    [2, 3, 4, 5, 6].map((knot) => field(knot, [knot / 8, 0.3, 0])[0]),
    [0, 1 / 6, 2 / 3, 1 / 6, 0],
  );
});

test('each axis has its own degree, and each knot its own regularity', () => {
  const space = bspline(cut(gridIn(2)), [3, 2], { regularity: [[2, 0], 1] });
  expect([space.size, space.regularity]).toEqual([(4 + 1 + 3) * (3 + 1), 0]);
  const f = ([x, y]) => [x ** 3 * y ** 2];
  expectField(space, interpolant(space, f), f);
  const at = (knot, order) =>
    largestJump(
      jumpsAcross(space, 0, order).filter(
        ({ point }) => Math.abs(point[0] - KNOTS[0][knot]) < 1e-9,
      ),
    );
  expect(at(1, 2)).toBeCloseTo(0, 9);
  expect(at(2, 1)).toBeGreaterThan(0.1);
});

describe.each([
  [2, 'raviart-thomas', 1],
  [2, 'raviart-thomas', 3],
  [2, 'nedelec', 2],
  [3, 'raviart-thomas', 2],
  [3, 'nedelec', 1],
])('in %dD, %s spline vectors of degree %d', (dim, element, k) => {
  const domain = cut(gridIn(dim));
  const space = splineVectors(domain, k, { element });
  const across = element === 'nedelec' ? k + 1 : k;

  test('have the dimensions of their components', () => {
    const counts = countsIn(dim);
    const sizes = counts.map((_, c) =>
      product(
        counts.map((cells, axis) =>
          axis === c ? splinesOn(cells, k + 1, k) : splinesOn(cells, across, k - 1),
        ),
      ),
    );
    expect(space.size).toBe(sizes.reduce((a, b) => a + b));
  });
  test('hold the polynomials of their lower degree', () => expectPolynomials(space, across));
  test('have the derivatives of their values', () => expectDerivatives(space));
  test('are once more smooth along each component than across it', () => {
    expect(space.regularity).toBe(k - 1);
    for (let axis = 0; axis < dim; axis++) {
      expect(largestJump(jumpsAcross(space, axis, k - 1))).toBeLessThan(1e-9);
      expect(largestFluxJump(jumpsAcross(space, axis, k))).toBeLessThan(1e-8);
      expect(largestJump(jumpsAcross(space, axis, k))).toBeGreaterThan(0.1);
    }
  });
  if (element === 'raviart-thomas')
    test('have divergences among the pressures', () =>
      expectDivergenceIn(bspline(domain, k), space));
});
