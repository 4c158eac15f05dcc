import { errorNorms, solve, traceOrder, traceSpace, weakForm } from '@cutfem/assembly';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';

function boundaryOf(formula, type, cells = 8, dim = 2) {
  return cut(grid({ box: Array(dim).fill([-1, 1]), cells, type }), levelSet(formula)).boundary;
}

/** The space's dimension, and the distance from it to a function. */
async function project(surface, degree, target = '1') {
  const fields = { u: { space: traceSpace(surface, degree), test: 'v' } };
  const order = traceOrder(surface, degree);
  const form = weakForm({ fields }).add(surface, `(u - (${target}))*v`, { order });
  const { u } = await solve(form);
  const over = surface.on(u.space.set);
  return { dimension: form.size, distance: errorNorms(u, target, { over, order: order + 4 }).l2 };
}

async function expectDimension(surface, degree, expected) {
  const { dimension, distance } = await project(surface, degree);
  expect(dimension).toBe(expected);
  expect(distance).toBeLessThan(1e-9);
}

// Continuous splines of degree q on m pieces have dimension qm + 1, or qm on a closed curve.
describe.each([1, 2, 3])('at degree %i', (p) => {
  test('a line parallel to an axis', async () => {
    const line = (type) => boundaryOf('y - 0.1', type).where('n[1] > 0.5');
    await expectDimension(line('cartesian'), p, 8 * p + 1);
    await expectDimension(line('simplicial'), p, 16 * p + 1);
  });

  test('an oblique line, along which Q_p has degree 2p', async () => {
    // It crosses 7 grid lines each way, and no vertex.
    const line = boundaryOf('y - x - 0.125', 'cartesian').where('n[0] < 0 and n[1] > 0');
    await expectDimension(line, p, 2 * p * 15 + 1);
  });

  test.each(['cartesian', 'simplicial'])('a square along the faces of a %s grid', async (type) => {
    await expectDimension(boundaryOf('max(abs(x), abs(y)) - 0.5', type), p, 16 * p);
  });

  test('a square with its corners inside cells', async () => {
    // Each side has 6 pieces, and Q_p takes any values on a corner's two legs that agree at it.
    await expectDimension(boundaryOf('max(abs(x), abs(y)) - 0.6', 'cartesian'), p, 4 * 6 * p);
  });
});

test.each([1, 2])('a plane parallel to the faces, at degree %i', async (p) => {
  const plane = boundaryOf('z - 0.1', 'cartesian', 4, 3).where('n[2] > 0.5');
  await expectDimension(plane, p, (4 * p + 1) ** 2);
});

test('on an oblique plane, P1 loses only the level set, and P2 its products with P1', async () => {
  const plane = boundaryOf('z - 0.3*x - 0.45*y - 0.13', 'simplicial', 3, 3).where('n[2] > 0.5');
  const [linear, quadratic] = [1, 2].map((p) => traceSpace(plane, p).nodeCount);
  await expectDimension(plane, 1, linear - 1);
  await expectDimension(plane, 2, quadratic - linear);
});

test('on a circle, P1 loses nothing, and P2 only the level set', async () => {
  const circle = boundaryOf('(x - 0.02)^2 + (y - 0.03)^2 - 0.4', 'simplicial', 4);
  await expectDimension(circle, 1, traceSpace(circle, 1).nodeCount);
  await expectDimension(circle, 2, traceSpace(circle, 2).nodeCount - 1);
});

test.each([
  ['a long, nearly level line', '0.1*x + 0.8123*y - 0.11', 100],
  ['a finely divided circle', 'hypot(x, y) - 0.77', 128],
  ['slivers', 'abs(x) + abs(y) - 0.75 - 1e-13', 16],
])('nearly dependent cubics on %s still hold constants', async (_, formula, cells) => {
  for (const type of ['cartesian', 'simplicial']) {
    const surface = boundaryOf(formula, type, cells).where('abs(x) < 1 and abs(y) < 1');
    // Each trace that is dropped lies within 1e-5 of the rest.
    expect((await project(surface, 3)).distance).toBeLessThan(1e-5);
  }
});

test('a volume is refused', () => {
  const { interior } = boundaryOf('x', 'cartesian').domain;
  expect(() => traceSpace(interior, 1)).toThrow(/not on the interior/);
});
