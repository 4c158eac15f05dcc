import { cut } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { lagrange, nodalSpace } from '../dist/index.js';
import {
  expectContinuous,
  expectDerivatives,
  expectNodal,
  expectPolynomials,
  MESHES,
  unitSquare,
} from './support.js';

const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];
const SERENDIPITY = {
  degree: 2,
  polynomials: ['1', 'x', 'y', 'x^2', 'x*y', 'y^2', 'x^2*y', 'x*y^2'],
  nodes: [...CORNERS, [0.5, 0], [0, 0.5], [1, 0.5], [0.5, 1]],
};

/** Lagrange's cubic, written as a user would. */
function cubic({ dim, simplex }) {
  const powers = Array.from({ length: 4 ** dim }, (_, k) =>
    [k % 4, (k >> 2) % 4, k >> 4].slice(0, dim),
  ).filter((own) => !simplex || own.reduce((a, b) => a + b) <= 3);
  return {
    degree: 3,
    polynomials: powers.map((own) => own.map((power, i) => `${'xyz'[i]}^${power}`).join('*')),
    nodes: powers.map((own) => own.map((power) => power / 3)),
  };
}

test.each(MESHES)("a user's cubic is the built-in space on a $name", ({ domain }) => {
  const space = nodalSpace(domain, cubic(domain.mesh.reference));
  expect(space.size).toBe(lagrange(domain, 3).size);
  expectContinuous(space);
  expectPolynomials(space, 3);
});

test('the serendipity element has a node at each vertex and edge, and holds quadratics', () => {
  const space = nodalSpace(cut(unitSquare(3)), SERENDIPITY, { components: 2 });
  expect(space.size).toBe(2 * (16 + 24));
  expectNodal(space);
  expectContinuous(space);
  expectPolynomials(space, 2);
  expectDerivatives(space);
});

test("Crouzeix and Raviart's element has a node on each edge", () => {
  const nodes = [
    [0.5, 0],
    [0, 0.5],
    [0.5, 0.5],
  ];
  const space = nodalSpace(cut(unitSquare(3, 'simplicial')), {
    degree: 1,
    polynomials: ['1', 'x', 'y'],
    nodes,
    isContinuous: false,
  });
  expect(space.size).toBe(24 + 9);
  expectPolynomials(space, 1);
});

test.each([
  [{ polynomials: ['1', 'x', 'y', 'x + y'] }, /do not determine/],
  [{ polynomials: ['1', 'x', 'y', 'x^2'] }, /"x\^2" is not a polynomial of degree 1/],
  [{ nodes: CORNERS.slice(1) }, /one node for each polynomial/],
  [{ polynomials: ['1', 'x', 'y'], nodes: CORNERS.slice(1) }, /not continuous/],
  [{ node: CORNERS }, /Did you mean "nodes"/],
])('the element with %j is refused', (change, message) => {
  const element = { degree: 1, polynomials: ['1', 'x', 'y', 'x*y'], nodes: CORNERS, ...change };
  expect(() => nodalSpace(cut(unitSquare(2)), element)).toThrow(message);
});
