import {
  bind,
  errorNorms,
  evaluate,
  integrate,
  interpolate,
  parameter,
  transfer,
} from '@cutfem/assembly';
import { ball, crack, formulaMap, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { bspline, lagrange, raviartThomas } from '@cutfem/spaces';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';

const meshOf = (cells, { dim = 2, half = 1.2, ...rest } = {}) =>
  grid({ box: new Array(dim).fill([-half, half]), cells, ...rest });

test('a polynomial that both spaces hold survives any change of grid, degree and domain', () => {
  const side = fc.record({
    cells: fc.integer({ min: 4, max: 11 }),
    half: fc.double({ min: 1.15, max: 1.4, noNaN: true }),
    radius: fc.double({ min: 0.9, max: 1.1, noNaN: true }),
    degree: fc.integer({ min: 2, max: 3 }),
    kind: fc.constantFrom('cartesian', 'simplicial', 'spline', 'discontinuous'),
  });
  const property = fc.property(side, side, (...sides) => {
    const [from, to] = sides.map(({ cells, half, radius, degree, kind }) => {
      const type = kind === 'simplicial' ? kind : 'cartesian';
      const domain = cut(meshOf(cells, { half, type }), ball([0, 0], radius));
      return kind === 'spline'
        ? bspline(domain, degree)
        : lagrange(domain, degree, { discontinuous: kind === 'discontinuous' });
    });
    const exact = '1 + x - 2*x*y + y^2';
    expect(errorNorms(transfer(interpolate(from, exact), to), exact).h1).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 2, numRuns: runs(60) });
});

test.each([
  [2, false],
  [2, true],
  [3, false],
])(
  'a coarse field is itself on a nested grid, in %iD (discontinuous: %s)',
  (dim, discontinuous) => {
    const spaceOf = (cells) =>
      lagrange(cut(meshOf(cells, { dim }), ball(new Array(dim).fill(0), 1)), 2, { discontinuous });
    const coarse = interpolate(spaceOf(3), 0);
    coarse.coefficients.forEach((_, i, all) => {
      all[i] = Math.sin(7 * i);
    });
    const fine = transfer(coarse, spaceOf(6));
    for (let k = 1; k < 40; k++) {
      const point = Array.from({ length: dim }, (_, axis) => 0.55 * Math.sin(k * (1.3 + axis)));
      expect(fine.at(point)).toBeCloseTo(coarse.at(point), 11);
    }
  },
);

test('a smooth field keeps its order between grids that do not nest, both ways', () => {
  const exact = 'sin(2*x)*cos(y)';
  for (const ratio of [1.7, 0.4]) {
    const errors = [10, 20, 40].map((cells) => {
      const [from, to] = [cells, Math.round(ratio * cells)].map((n) =>
        lagrange(cut(meshOf(n), ball([0, 0], 1)), 2),
      );
      return errorNorms(transfer(interpolate(from, exact), to), exact).l2;
    });
    expect(Math.log2(errors[0] / errors[2]) / 2).toBeGreaterThan(2.7);
  }
});

test.each([
  ['a slot', () => [levelSet('0.01 - abs(x - 0.13)')]],
  ['an interface', () => [undefined, { interface: levelSet('x - 0.13') }]],
  [
    'a crack',
    () => [
      undefined,
      {
        cracks: [
          crack({
            path: [
              [0.13, -2],
              [0.13, 2],
            ],
          }),
        ],
      },
    ],
  ],
])('each side of %s keeps its own values', (_, cutBy) => {
  const spaceOf = (cells) => lagrange(cut(meshOf(cells), ...cutBy()), 1);
  const sided = (space) => {
    const field = interpolate(space, 'y');
    const { domain } = space;
    const read = domain.interior.reader(1);
    const raised = new Set();
    for (let index = 0; index < domain.interior.count; index++) {
      const site = read(index);
      if (site.position(0)[0] > 0.13)
        for (const node of space.nodesOf(site.elements[0])) raised.add(node);
    }
    for (const node of raised) field.coefficients[node] += 10;
    return field;
  };
  for (const [from, to] of [
    [5, 12],
    [13, 4],
    [6, 6],
  ]) {
    const moved = transfer(sided(spaceOf(from)), spaceOf(to));
    expect(moved.at([0.11, 0.3])).toBeCloseTo(0.3, 10);
    expect(moved.at([0.15, 0.3])).toBeCloseTo(10.3, 10);
  }
});

test('a field follows a domain that has moved, and is refused far from its own', () => {
  const mesh = meshOf(24);
  const spaceAt = (x) => lagrange(cut(mesh, ball([x, 0], 0.3)), 2);
  const field = interpolate(spaceAt(-0.5), 'x^2 - y');
  expect(errorNorms(transfer(field, spaceAt(-0.33)), 'x^2 - y').l2).toBeLessThan(1e-12);
  expect(() => transfer(field, spaceAt(0.7))).toThrow(
    'more than three cells from the active cells',
  );
});

test('vectors, fluxes, mapped grids and derivatives are carried too', () => {
  const plain = cut(meshOf(5), ball([0, 0], 1));
  const sheared = cut(
    meshOf(7, { half: 1.6, map: formulaMap(['x + 0.3*y', 'y']) }),
    ball([0, 0], 1),
  );
  const exact = '[1 + x - y, 2*x]';
  const flux = transfer(
    interpolate(lagrange(plain, 1, { components: 2 }), exact),
    raviartThomas(sheared, 1),
  );
  expect(errorNorms(flux, exact).l2).toBeLessThan(1e-10);
  expect(errorNorms(transfer(flux, lagrange(plain, 1, { components: 2 })), exact).l2).toBeLessThan(
    1e-10,
  );
  expect(interpolate(lagrange(plain, 1), 'div(w) + x', { w: flux }).at([0.5, 0])).toBeCloseTo(
    1.5,
    9,
  );
  expect(() => transfer(flux, lagrange(plain, 1))).toThrow('Shape mismatch');
  expect(() => transfer(flux, lagrange(cut(meshOf(2, { dim: 3 })), 1, { components: 2 }))).toThrow(
    'in 2D',
  );
  expect(() => transfer(flux.space, flux)).toThrow('a field and then a space');
});

test('on one mesh, a field is read in the piece that holds the other domain’s', () => {
  const mesh = meshOf(10, { half: 1 });
  const two = (r) => cut(mesh, ball([-0.25, 0], r).union(ball([0.45, 0], r)));
  expect(
    integrate(two(0.3).interior, 'w', { w: interpolate(lagrange(two(0.33), 1), 1) }),
  ).toBeCloseTo(0.18 * Math.PI, 6);
  const divided = () => cut(mesh, undefined, { interface: levelSet('x - 0.05') });
  const old = interpolate(lagrange(divided(), 1), 'side');
  expect(integrate(divided().interior, 'old*side', { old })).toBeCloseTo(4, 12);
  expect(integrate(cut(mesh, levelSet('0.07 - x')).interior, 'old', { old })).toBeCloseTo(
    2 * 0.93,
    12,
  );
  expect(() => integrate(cut(mesh).interior, 'old', { old })).toThrow('jumps within a cell');
  expect(evaluate(divided(), 'old', [0.1, 0], { old })).toBeCloseTo(1, 12);
});

test('a bound formula is a condition, unless it has a parameter', () => {
  const { boundary } = cut(meshOf(12), ball([0, 0], 1));
  expect(boundary.where(bind('dot(b, n) < 0', { b: [1, 0] })).size()).toBeCloseTo(Math.PI, 6);
  expect(() => boundary.where(bind('x < a', { a: parameter(0) }))).toThrow(
    'cannot follow a parameter',
  );
  expect(() => boundary.where(bind('x < a', { a: () => 0 }))).toThrow('may depend only');
});

test('a field is continued beyond the walls of a mapped grid', () => {
  const bent = meshOf(6, { half: 1, map: formulaMap(['x + 0.2*y^2', 'y']) });
  // Q₂ on that grid holds every linear function.
  const u = interpolate(lagrange(cut(bent), 2), 'x - 3*y');
  const disc = lagrange(cut(meshOf(8), ball([0, 0], 1.1)), 1);
  expect(errorNorms(transfer(u, disc), 'x - 3*y').h1).toBeLessThan(1e-9);
  expect(() => transfer(u, lagrange(cut(meshOf(8, { half: 3 })), 1))).toThrow(/no value near/);
});
