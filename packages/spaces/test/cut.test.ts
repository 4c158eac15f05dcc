// Spaces on domains that cut their cells: slots, cracks and small cuts.

import { ball, crack, halfSpace, levelSet } from '@cutfem/geometry';
import { boundaryPatches, cut } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import {
  aggregated,
  bspline,
  constants,
  crackSpace,
  extended,
  lagrange,
  linearWithBubbles,
  raviartThomas,
  splineVectors,
} from '../dist/index.js';
import {
  expectClose,
  expectContinuous,
  expectDerivatives,
  expectField,
  expectPartitionOfUnity,
  expectPolynomials,
  fieldOf,
  forNumbers,
  interpolant,
  jumpsOf,
  largestJump,
  pointIn,
  someNumbers,
  unitSquare,
} from './support.js';

describe.each([
  ['P1', 'simplicial', (domain) => lagrange(domain, 1)],
  ['Q2', 'cartesian', (domain) => lagrange(domain, 2)],
  ['discontinuous Q1', 'cartesian', (domain) => lagrange(domain, 1, { discontinuous: true })],
  ['P1 with bubbles', 'simplicial', linearWithBubbles],
  ['cubic splines', 'cartesian', (domain) => bspline(domain, 3)],
  ['spline vectors', 'cartesian', (domain) => splineVectors(domain, 2)],
  ['Raviart–Thomas', 'simplicial', (domain) => raviartThomas(domain, 1)],
])('%s at a slot narrower than a cell', (_, type, make) => {
  const mesh = unitSquare(5, type);
  const [left, right] = [halfSpace([0.47, 0], [1, 0]), halfSpace([0.52, 0], [-1, 0])];

  test('is the spaces of the two sides, side by side', () => {
    const space = make(cut(mesh, left.union(right)));
    expect(space.size).toBe(make(cut(mesh, left)).size + make(cut(mesh, right)).size);
    const nodesAt = (x) => [...space.nodesOf(space.domain.locate([x, 0.43]).element)];
    expect(nodesAt(0.46).filter((node) => nodesAt(0.53).includes(node))).toEqual([]);
  });

  test('joins the sides if the domain is not split', () => {
    expect(make(cut(mesh, left.union(right), { split: false })).size).toBe(make(cut(mesh)).size);
  });
});

test('a slot that ends doubles only the nodes whose support it parts', () => {
  // It parts the three lowest cells of the middle column, so the nodes of its three lowest rows.
  const slot = levelSet('min(0.02 - abs(x - 0.5), 0.7 - y)');
  const space = lagrange(cut(unitSquare(5), slot), 1);
  expect(space.size).toBe(6 * 6 + 2 * 3);
  expectPartitionOfUnity(space);
  expectContinuous(space);
});

describe.each([
  ['P2', 'simplicial', 2, (domain) => lagrange(domain, 2)],
  ['Q3', 'cartesian', 3, (domain) => lagrange(domain, 3)],
  ['Q1 vectors', 'cartesian', 1, (domain) => lagrange(domain, 1, { components: 2 })],
  ['quadratic splines', 'cartesian', 2, (domain) => bspline(domain, 2)],
  ['spline vectors', 'cartesian', 2, (domain) => splineVectors(domain, 2)],
  ['Raviart–Thomas', 'simplicial', 1, (domain) => raviartThomas(domain, 1)],
])('%s on a disc', (_, type, degree, make) => {
  const domain = cut(unitSquare(7, type), ball([0.5, 0.49], 0.44));
  const plain = make(domain);
  const isGood = (threshold) => (element) => domain.volumeFraction(element) >= threshold;
  const nodesOfGood = (threshold) =>
    new Set(
      [...domain.active.elements]
        .filter(isGood(threshold))
        .flatMap((element) => [...plain.nodesOf(element)]),
    );
  const freeNodes = (space) =>
    new Set([...new Array(space.nodeCount).keys()].filter((node) => !space.constraints.has(node)));
  /** Spoils the coefficients that are not free, and then sets them from the others. */
  const completing = (space) => (coefficients) => {
    for (const node of space.constraints.keys())
      coefficients.fill(99, space.perNode * node, space.perNode * (node + 1));
    space.complete(coefficients);
  };

  if (!plain.basis.components) {
    test('aggregated, has the unknowns of the good cells, and all its polynomials', () => {
      const space = aggregated(plain);
      expect(space.constraints.size).toBeGreaterThan(0);
      expect(freeNodes(space)).toEqual(nodesOfGood(0.75));
      expect(freeNodes(aggregated(plain, { threshold: 0.3 }))).toEqual(nodesOfGood(0.3));
      expectPolynomials(space, degree, completing(space));
    });
  }

  describe('extended', () => {
    const space = extended(plain);

    test('has the unknowns of the uncut cells, and is the same on them', () => {
      expect(freeNodes(space)).toEqual(nodesOfGood(1));
      const coefficients = someNumbers(space.size);
      const [own, given] = [space, plain].map((one) => fieldOf(one, coefficients));
      for (const element of domain.uncutCells.elements)
        expectClose(own(element, pointIn(space, element)), given(element, pointIn(space, element)));
    });
    test('continues polynomials into the cut cells', () => {
      forNumbers(3, ([a, b, c]) => {
        const f = ([x, y]) =>
          [(a * x + b * y + c) ** degree, (c * x - a * y + b) ** degree].slice(0, space.components);
        const coefficients = interpolant(plain, f);
        completing(space)(coefficients);
        expectField(space, coefficients, f);
      });
    });
    test('has the derivatives of its values', () => expectDerivatives(space));
    test('jumps between cells', () => {
      expect(space.regularity).toBe(-1);
      expect(largestJump(jumpsOf(space, someNumbers(space.size)))).toBeGreaterThan(0.1);
    });
  });
});

describe('constants', () => {
  const domain = cut(unitSquare(8), ball([0.5, 0.49], 0.44));

  test('are one number for each component, on their cells alone', () => {
    const space = constants(domain.cutCells, { components: 2 });
    expect(space.size).toBe(2);
    expectField(space, [3, -4], () => [3, -4]);
    expectField(space, [3, -4], () => [0, 0], { derivative: [1] });
    for (const element of domain.uncutCells.elements)
      expect([...space.nodesOf(element)]).toEqual([-1]);
  });

  test('on patches are one number for each patch', () => {
    const patches = boundaryPatches(domain.boundary, 3);
    const space = constants(patches);
    expect(patches.count).toBeGreaterThan(3);
    expect(space.size).toBe(patches.count);
    const field = fieldOf(space, [...new Array(space.size).keys()]);
    for (const element of patches.cells.elements)
      expect(field(element, pointIn(space, element))).toEqual([patches.elementToPatch[element]]);
  });
});

describe('a crack right across a grid', () => {
  // It meets the lines x = 0.2, 0.4, 0.6 and 0.8, and y = 0.4 at x = 0.5: so it has six chords.
  const at = (x) => [x, 0.3 + 0.2 * x, 0];
  const stops = [0, 0.2, 0.4, 0.5, 0.6, 0.8, 1];
  const domain = cut(unitSquare(5), undefined, {
    cracks: [crack({ path: [at(0), at(1)].map(([x, y]) => [x, y]) })],
  });

  test('doubles the nodes of the cells that it crosses', () => {
    // Three cells in each of two rows share one face, and so have 8 + 8 − 2 vertices.
    expect(lagrange(domain, 1).size).toBe(6 * 6 + 14);
  });

  test('has a constant multiplier on each chord', () => {
    const space = crackSpace(domain.cracks, 0, 0);
    expect(space.size).toBe(6);
    expectPartitionOfUnity(space);
  });

  test('has a hat at each end of a chord', () => {
    const space = crackSpace(domain.cracks, 0, 1);
    const [xs] = space.coordinates;
    expectClose([...xs].sort(), stops);
    expectPartitionOfUnity(space);
    expectDerivatives(space, 1);
    forNumbers(space.size, (coefficients) => {
      const field = fieldOf(space, coefficients);
      for (const element of space.set.elements) {
        const [first, second] = space.nodesOf(element);
        for (const t of [0, 0.3, 1]) {
          const point = at((1 - t) * xs[first] + t * xs[second]);
          expectClose(field(element, point), [
            (1 - t) * coefficients[first] + t * coefficients[second],
          ]);
        }
      }
    });
  });

  test('has no multipliers of degree 2', () => {
    expect(() => crackSpace(domain.cracks, 0, 2)).toThrow(/degree 0, or 1 in 2D/);
  });
});
