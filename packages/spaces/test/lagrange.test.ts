import { describe, expect, test } from 'vitest';
import { lagrange, linearWithBubbles, quadraticWithBubbles } from '../dist/index.js';
import {
  choose,
  countsIn,
  expectContinuous,
  expectDerivatives,
  expectField,
  expectNodal,
  expectPartitionOfUnity,
  expectPolynomials,
  interpolant,
  jumpsOf,
  largestJump,
  MESHES,
  product,
  someNumbers,
} from './support.js';

describe.each(MESHES)('on a $name', ({ dim, simplex, domain }) => {
  // The nodes of a grid's simplices fill the same finer lattice as those of its boxes.
  const latticeSize = (degree) => product(countsIn(dim).map((count) => degree * count + 1));

  describe.each(dim === 2 ? [1, 2, 3, 6] : [1, 2, 4])('continuous degree %d', (degree) => {
    const space = lagrange(domain, degree);
    test('has a node at each point of the lattice', () =>
      expect(space.size).toBe(latticeSize(degree)));
    test('sums to 1', () => expectPartitionOfUnity(space));
    test('is nodal', () => expectNodal(space));
    test('holds the polynomials of its degree', () => expectPolynomials(space, degree));
    test('has the derivatives of its values', () => expectDerivatives(space, 3));
    test('is continuous, with kinks', () => {
      expectContinuous(space);
      expect(largestJump(jumpsOf(space, someNumbers(space.size), [0]))).toBeGreaterThan(0.1);
      expect(space.regularity).toBe(0);
    });
  });

  test.each([0, 1, 3])('discontinuous degree %d is a whole polynomial in each cell', (degree) => {
    const space = lagrange(domain, degree, { discontinuous: true });
    const perCell = simplex ? choose(degree + dim, dim) : (degree + 1) ** dim;
    expect([space.size, space.regularity]).toEqual([domain.elementCount * perCell, -1]);
    expectNodal(space);
    expectPolynomials(space, degree);
    expect(largestJump(jumpsOf(space, someNumbers(space.size)))).toBeGreaterThan(0.1);
  });

  test('a vector has a coefficient for each component at each node', () => {
    const space = lagrange(domain, 2, { components: 3 });
    expect(space.size).toBe(3 * latticeSize(2));
    expectNodal(space);
    expectPolynomials(space, 2);
  });

  if (!simplex) return;
  test.each([
    [1, linearWithBubbles],
    [2, quadraticWithBubbles],
  ])('degree %d with bubbles has one more function in each cell', (degree, make) => {
    const space = make(domain);
    expect(space.size).toBe(latticeSize(degree) + domain.elementCount);
    expectPartitionOfUnity(space);
    expectNodal(space);
    expectPolynomials(space, degree);
    expectDerivatives(space);
    expectContinuous(space);
  });
});

test('Q_p holds the highest power of each variable at once, up to degree 10', () => {
  const space = lagrange(MESHES[0].domain, 10);
  const f = ([x, y]) => [(x * y) ** 10];
  expectField(space, interpolant(space, f), f);
});

test('the nodes of Q_3 are the Gauss–Lobatto points', () => {
  const { domain } = MESHES[0];
  const [xs] = lagrange(
    domain.active.filter((element) => element === 0),
    3,
  ).coordinates;
  const expected = [-1, -Math.sqrt(0.2), Math.sqrt(0.2), 1].map((t) => 0.15 * (1 + t));
  for (const [i, x] of expected.entries()) expect(xs[i]).toBeCloseTo(x, 15);
});
