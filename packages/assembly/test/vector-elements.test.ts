import { errorNorms, Field, integrate, interpolate, solve, weakForm } from '@cutfem/assembly';
import { ball, formulaMap } from '@cutfem/geometry';
import { connectivityOf, cut, explicitMesh, grid } from '@cutfem/meshes';
import {
  bspline,
  densities,
  lagrange,
  linearWithBubbles,
  raviartThomas,
  splineVectors,
} from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';

const boxOf = (dim) => [0, 1, 2].slice(0, dim).map((axis) => [0, 1 + axis / 4]);

function random(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function randomField(space, seed) {
  const next = random(seed);
  return new Field(
    space,
    new Float64Array(space.size).map(() => next() - 0.5),
  );
}

/** The same cells, sheared, with their vertices renumbered and each cell turned or mirrored. */
function scrambled(mesh, seed) {
  const next = random(seed);
  const { vertices, cells } = connectivityOf(mesh);
  const shuffled = (list) =>
    list
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const order = shuffled([...vertices.keys()]);
  const turn = (cell) => {
    if (mesh.reference.simplex) return shuffled(cell);
    const axes = shuffled([...mesh.box.keys()]);
    const flip = Math.floor(next() * cell.length);
    return cell.map((_, v) => cell[flip ^ axes.reduce((w, a, i) => w | (((v >> i) & 1) << a), 0)]);
  };
  return explicitMesh({
    vertices: order.map((v) => vertices[v].with(0, vertices[v][0] + 0.3 * vertices[v][1])),
    cells: cells.map((cell) => turn(cell).map((v) => order.indexOf(v))),
  });
}

const bent = formulaMap(['x + 0.1*y^2', 'y + 0.2*x*y']);

function expectNormalContinuity(space) {
  const data = { u: randomField(space, 5) };
  const faces = space.domain.active.interiorFaces;
  expect(integrate(faces, 'dot(jump(u), n)^2', data)).toBeLessThan(1e-22);
  return integrate(faces, 'norm(jump(u))^2', data);
}

describe.each([
  [2, 'cartesian'],
  [2, 'simplicial'],
  [3, 'cartesian'],
  [3, 'simplicial'],
])('Raviart–Thomas in %iD on a %s mesh', (dim, type) => {
  const mesh = grid({ box: boxOf(dim), cells: 2, type });
  const position = dim === 2 ? '[x, y]' : '[x, y, z]';

  test.each([0, 1, 2])('at k = %i only the normal component is continuous', (k) => {
    for (const own of [mesh, scrambled(mesh, 7), scrambled(mesh, 1234)])
      expect(expectNormalContinuity(raviartThomas(cut(own), k))).toBeGreaterThan(1e-3);
  });

  test.each([0, 1, 2])('at k = %i it holds x times a polynomial of that degree', (k) => {
    const exact = `(x - 2*y + 1)^${k}*${position}`;
    const u = interpolate(raviartThomas(cut(scrambled(mesh, 3)), k), exact);
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-10);
  });
});

test('RT₀ has one unknown for each edge', () => {
  const mesh = grid({ box: boxOf(2), cells: 3, type: 'simplicial' });
  expect(raviartThomas(cut(mesh), 0).size).toBe(2 * 3 * 4 + 9);
});

describe.each([
  ['RT₁', (domain) => [raviartThomas(domain, 1), lagrange(domain, 1, { discontinuous: true })]],
  ['spline RT', (domain) => [splineVectors(domain, 2), bspline(domain, 2)]],
])('%s on a mapped grid', (_, spacesOn) => {
  const domain = cut(grid({ box: boxOf(2), cells: 3, map: bent }));
  const [velocity, pressure] = spacesOn(domain);

  test('keeps the normal component continuous', () => {
    expectNormalContinuity(velocity);
  });

  test('has its divergences among the densities', async () => {
    const w = randomField(velocity, 9);
    const fields = { p: { space: densities(pressure), test: 'q' } };
    const form = weakForm({ fields, data: { w } }).add(domain.interior, '(p - div(w))*q');
    const { p } = await solve(form);
    expect(integrate(domain.interior, '(p - div(w))^2', { p, w })).toBeLessThan(1e-20);
  });

  test('takes strong data for the normal component alone', async () => {
    // A constant is J û / det J for a û in the space.
    const fixed = [{ on: domain.boundary, value: [1, 2] }];
    const form = weakForm({ fields: { u: { space: velocity, test: 'v', fixed } } });
    const { u } = await solve(form.add(domain.interior, 'dot(u, v)'));
    expect(integrate(domain.boundary, 'dot(u - [1, 2], n)^2', { u })).toBeLessThan(1e-22);
    expect(integrate(domain.boundary, 'cross(u - [1, 2], n)^2', { u })).toBeGreaterThan(0.1);
  });
});

test('spline Nédélec holds all of Q of the higher degree, on a cut domain', () => {
  const domain = cut(grid({ box: boxOf(2), cells: 5 }), ball([0.5, 0.6], 0.45));
  const exact = ['x^3*y^3', 'x^3 - y^2'];
  const errorIn = (element) =>
    errorNorms(interpolate(splineVectors(domain, 2, { element }), exact), exact).l2;
  expect(errorIn('nedelec')).toBeLessThan(1e-12);
  expect(errorIn('raviart-thomas')).toBeGreaterThan(1e-6);
});

test.each([
  [2, 27 / 60],
  [3, 256 / 840],
])('in %iD a bubble has the mean %f over its cell', (dim, mean) => {
  const domain = cut(grid({ box: boxOf(dim), cells: 1, type: 'simplicial' }));
  const space = linearWithBubbles(domain);
  const bubbles = new Field(space, new Float64Array(space.size).fill(1, 2 ** dim));
  expect(integrate(domain.interior, bubbles) / domain.interior.size()).toBeCloseTo(mean, 12);
  expect(errorNorms(interpolate(space, 'x - 2*y'), 'x - 2*y').h1).toBeLessThan(1e-12);
});
