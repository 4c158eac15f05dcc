import { dot } from '@cutfem/quadrature';
import { describe, expect, test } from 'vitest';
import {
  lagrange,
  macroConstants,
  macroDomain,
  macroVectors,
  raviartThomas,
} from '../dist/index.js';
import {
  choose,
  countsIn,
  expectContinuous,
  expectDerivatives,
  expectDivergenceIn,
  expectField,
  expectPolynomials,
  forNumbers,
  interpolant,
  jumpsOf,
  largestFluxJump,
  largestJump,
  MESHES,
  product,
} from './support.js';

/** Every face belongs to two cells, but for those on the walls. */
function faceCount(dim, simplex) {
  const counts = countsIn(dim);
  const boxes = product(counts);
  const onWalls = counts.reduce((sum, count) => sum + (2 * boxes) / count, 0);
  if (!simplex) return (2 * dim * boxes + onWalls) / 2;
  return dim === 2 ? (3 * 2 * boxes + onWalls) / 2 : (4 * 6 * boxes + 2 * onWalls) / 2;
}

describe.each(MESHES)('on a $name', ({ dim, simplex, domain }) => {
  describe.each(dim === 2 ? [0, 1, 3] : [0, 1, 2])('Raviart–Thomas of index %d', (k) => {
    const space = raviartThomas(domain, k);

    test('has its unknowns on the faces and inside', () => {
      const perFace = simplex ? choose(k + dim - 1, dim - 1) : (k + 1) ** (dim - 1);
      const inside = dim * (simplex ? choose(k + dim - 1, dim) : k * (k + 1) ** (dim - 1));
      expect(space.size).toBe(perFace * faceCount(dim, simplex) + inside * domain.elementCount);
    });
    test('holds the polynomials of degree k', () => expectPolynomials(space, k));
    test('holds the position times a polynomial of degree k', () => {
      const f = (point) => point.slice(0, dim).map((x) => x * dot(point, [0.7, -0.4, 0.5]) ** k);
      expectField(space, interpolant(space, f), f);
    });
    test('has the derivatives of its values', () => expectDerivatives(space));
    test('has a continuous flux, and no more', () => {
      forNumbers(space.size, (coefficients) => {
        const jumps = jumpsOf(space, coefficients);
        expect(largestFluxJump(jumps)).toBeLessThan(1e-10);
        expect(largestJump(jumps)).toBeGreaterThan(0.1);
      });
    });
    test('has divergences of degree k', () => {
      const some = domain.active.filter((element) => element % 5 === 0);
      expectDivergenceIn(lagrange(some, k, { discontinuous: true }), space);
    });
  });

  if (!simplex) return;
  describe('the macro element', () => {
    const split = macroDomain(domain);
    const [space, pressures] = [macroVectors(split), macroConstants(split)];

    test('has a vector at each vertex, a bubble on each face and a pressure in each cell', () => {
      const vertices = product(countsIn(dim).map((count) => count + 1));
      expect(split.elementCount).toBe((dim === 2 ? 6 : 12) * domain.elementCount);
      expect(space.size).toBe(dim * vertices + faceCount(dim, true));
      expect(pressures.size).toBe(domain.elementCount);
    });
    test('holds the linear vectors', () => expectPolynomials(space, 1));
    test('has the derivatives of its values', () => expectDerivatives(space, 1));
    test('is continuous', () => expectContinuous(space));
    test('has one divergence on each macro cell', () => expectDivergenceIn(pressures, space));
  });
});
