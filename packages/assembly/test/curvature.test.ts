import { errorNorms, integrate, interpolate, solve, weakForm } from '@cutfem/assembly';
import {
  arc,
  ball,
  block,
  circle,
  crack,
  ellipsoid,
  extrude,
  formulaMap,
  levelSet,
  line,
  region,
  revolve,
  surfaceMap,
  torus,
} from '@cutfem/geometry';
import { cut, explicitMesh, grid, rimOf } from '@cutfem/meshes';
import { constants, lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { bentGrid, boxGrid, DOMAINS, rectangle } from './geometries.js';

const { PI } = Math;
const sphere = (r) => revolve(region([arc([0, 0], r, -PI / 2, PI / 2), line([0, r], [0, -r])]));

/** The root mean square of what the shape operator lacks of a formula. */
const misfit = (measure, exact, data = {}) =>
  Math.sqrt(integrate(measure, `norm(grad(n) - (${exact}))^2`, data) / measure.size());
const round = (r) => `(I - outer(n, n))/${r}`;

test.each(Object.keys(DOMAINS).filter((name) => /disc|ball/.test(name)))(
  'the shape operator of %s is the tangential projection over the radius',
  (name) => {
    expect(misfit(DOMAINS[name]().boundary, round(0.9))).toBeLessThan(1e-7);
  },
);

test.each([
  ['a solid', () => cut(boxGrid(3, 3), sphere(0.9))],
  ['a moved solid', () => cut(boxGrid(3, 2), sphere(0.45).scale(2).rotate(1, [1, 2, 0]))],
  ['a level set on a mapped grid', () => cut(bentGrid(3, 3), ball([0, 0, 0], 0.9))],
  [
    'a solid on a mapped grid',
    () => cut(boxGrid(3, 2, { map: formulaMap(['x + 0.1*y', '1.1*y', 'z']) }), sphere(0.9)),
  ],
])('a sphere that is %s has it too, at its poles as well', (_, domainOf) => {
  expect(misfit(domainOf().boundary, round(0.9))).toBeLessThan(1e-6);
});

test('a hole curves the other way, and flat sides and walls not at all', () => {
  const [hole, curves] = [ball([0.1, 0], 0.5), region(circle([0.1, 0], 0.5))];
  const square = rectangle(-1, -1, 1, 1);
  const shapes = [
    hole.complement(),
    block([-1, -1], [1, 1]).subtract(hole),
    square.subtract(curves),
    square.subtract(hole),
    curves.complement(),
  ];
  for (const shape of shapes) {
    const exact = `if(hypot(x - 0.1, y) < 0.6, ${round(-0.5)}, 0*I)`;
    expect(misfit(cut(boxGrid(2, 6), shape).boundary, exact)).toBeLessThan(1e-9);
  }
});

test('each point takes the curvature of its own leaf, however the circles cut the grid', () => {
  const near = (low, high) => fc.double({ min: low, max: high, noNaN: true });
  const property = fc.property(
    near(0.3, 0.6),
    near(0.2, 0.45),
    near(0, 1),
    fc.boolean(),
    (r, s, t, isRegion) => {
      const make = (centre, radius) =>
        isRegion ? region(circle(centre, radius)) : ball(centre, radius);
      const [a, b] = [r * Math.cos(t), r * Math.sin(t)];
      const { boundary } = cut(boxGrid(2, 8), make([0, 0], r).subtract(make([a, b], s)));
      const exact = `if(abs(hypot(x, y) - ${r}) < abs(hypot(x - ${a}, y - ${b}) - ${s}), ${round(r)}, ${round(-s)})`;
      expect(misfit(boundary, exact)).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { seed: 3, numRuns: runs(20) });
});

test('a curve that only just crosses a vertex keeps its curvature in the sliver', () => {
  const radius = Math.hypot(0.6, 0.6) + 1e-12;
  const { boundary } = cut(boxGrid(2, 4), region(circle([0, 0], radius)));
  expect(Math.sqrt(integrate(boundary, '(div(n) - 1/radius)^2', { radius }))).toBeLessThan(1e-12);
});

test('the Gauss curvature integrates to 2π times the Euler characteristic', () => {
  const gauss = (shape) =>
    integrate(
      cut(boxGrid(3, 4), shape).boundary,
      '(div(n)^2 - inner(grad(n), grad(n)))/2',
      {},
      { order: 9 },
    );
  expect(gauss(ellipsoid([0, 0, 0.1], [1, 0.8, 0.6]))).toBeCloseTo(4 * PI, 5);
  expect(gauss(torus([0, 0, 0], 0.7, 0.3))).toBeCloseTo(0, 5);
  expect(gauss(revolve(region(circle([0.7, 0], 0.3))))).toBeCloseTo(0, 5);
});

test('solids keep the curvature of their faces through Booleans', () => {
  const plate = extrude(rectangle(-1, -1, 1, 1), -0.3, 0.2);
  // A sphere's zone has the area 2πrh, and a cylinder 2πrh too.
  for (const hole of [sphere(0.7), ball([0, 0, 0], 0.7)]) {
    const { boundary } = cut(boxGrid(3, 3), plate.subtract(hole));
    expect(integrate(boundary, 'div(n)')).toBeCloseTo(-4 * PI * 0.5, 6);
  }
  const bored = plate.subtract(extrude(region(circle([0.1, 0], 0.4)), -1, 1));
  expect(integrate(cut(boxGrid(3, 3), bored).boundary, 'div(n)')).toBeCloseTo(-2 * PI * 0.5, 6);
});

test('an interface is curved, and a crack is flat and leaves the boundary its curvature', () => {
  const divided = DOMAINS['an interface']();
  expect(misfit(divided.interface, round(0.5))).toBeLessThan(1e-10);
  expect(misfit(divided.boundary, round(1))).toBeLessThan(1e-10);
  const cracked = cut(boxGrid(2, 6), ball([0, 0], 1), {
    cracks: [
      crack({
        path: [
          [-1.1, 0.1],
          [0.3, 0.25],
        ],
      }),
    ],
  });
  expect(misfit(cracked.boundary, round(1))).toBeLessThan(1e-10);
  for (const flat of [cracked.cracks.faces, cracked.interiorFaces, cracked.ghostPatches])
    expect(misfit(flat, '0*I')).toBe(0);
});

test('the walls and faces of a polar grid are circles and rays', () => {
  const map = formulaMap(['x*cos(y)', 'x*sin(y)']);
  const ring = cut(
    grid({
      box: [
        [1, 2],
        [0, 1],
      ],
      cells: 3,
      map,
    }),
  );
  const exact = 'dot(n, [x, y])/(x^2 + y^2)*(I - outer(n, n))';
  for (const measure of [ring.boundary, ring.active.interiorFaces, ring.interiorFaces])
    expect(misfit(measure, exact)).toBeLessThan(1e-12);
});

test('an isoparametric cell has the curvature of its parabola', () => {
  const vertices = [0, 0.5, 1].flatMap((t) => [-1, 0, 1].map((x) => [x, t * (2 - x * x)]));
  const { boundary } = cut(explicitMesh({ vertices, cells: [[...vertices.keys()]] }));
  const exact = 'if(n[1] > 0.1, 2/(1 + 4*x^2)^1.5, 0)*(I - outer(n, n))';
  expect(misfit(boundary, exact)).toBeLessThan(1e-12);
});

test('on a mapped surface, the divergence of the conormal is the geodesic curvature', () => {
  const map = surfaceMap(['sin(x)*cos(y)', 'sin(x)*sin(y)', 'cos(x)']);
  const domain = cut(
    grid({
      box: [
        [0.5, 1.5],
        [0, 1],
      ],
      cells: 6,
      map,
    }),
    ball([1, 0.5], 0.4),
  );
  // Gauss and Bonnet, on the unit sphere.
  expect(integrate(domain.boundary, 'div(n)') + domain.interior.size()).toBeCloseTo(2 * PI, 8);
  // The conormal stays tangent to the sphere, whose normal is the position.
  const slope = 'norm(tangentialGrad(dot(n, [x, y, z])))';
  expect(integrate(domain.boundary, slope)).toBeLessThan(1e-12);
});

test('spherical harmonics are eigenfunctions of the Laplace–Beltrami operator', () => {
  const domain = cut(boxGrid(3, 4), ball([0, 0, 0], 1));
  const u = interpolate(lagrange(domain, 2), 'x*y');
  const residual = '(tangentialDiv(tangentialGrad(u)) + 6*u)^2';
  expect(integrate(domain.boundary, residual, { u })).toBeLessThan(1e-20);
});

test('a form may hold the curvature in its matrix and its load', async () => {
  const domain = cut(boxGrid(2, 8), ball([0, 0], 0.8));
  const form = weakForm({ fields: { c: { space: constants(domain), test: 'd' } } });
  const { c } = await solve(form.add(domain.boundary, '(div(n)*c - div(n)^2)*d'));
  expect(c.coefficients[0]).toBeCloseTo(1 / 0.8, 10);
});

test('the error on a surface includes the slope of the normal', () => {
  const domain = cut(boxGrid(2, 8), ball([0, 0], 1));
  const u = interpolate(lagrange(domain, 1), 'x');
  expect(errorNorms(u, 'n[0]', { over: domain.boundary }).h1).toBeLessThan(1e-12);
});

test('normal derivatives are taken along a straight line', () => {
  const { boundary, interior } = cut(boxGrid(2, 8), ball([0, 0], 1));
  for (const third of ['dn(r^3, 3)', 'dn(dn(dn(r^3)))'])
    expect(integrate(boundary, third, { r: 'hypot(x, y)' })).toBeCloseTo(12 * PI, 9);
  // The second derivative of x² + y² along any vector d is 2|d|².
  expect(integrate(interior, 'dn(x^2 + y^2, 2)', {}, { normal: ['-y', 'x'] })).toBeCloseTo(PI, 9);
});

test('what needs more than the curvature is refused on a curved surface, and is 0 on a flat one', () => {
  const { boundary } = cut(boxGrid(2, 4), ball([0, 0], 1));
  expect(() => integrate(boundary, 'norm(grad(div(n)))')).toThrow(/differentiates n twice/);
  expect(() => boundary.where('div(n) > 0')).toThrow(/cannot use the curvature/);
  expect(integrate(cut(boxGrid(2, 4), levelSet('x + y')).boundary, 'norm(grad(div(n)))')).toBe(0);
});

test('a measure that gives no curvature is refused by name', () => {
  const domain = cut(boxGrid(3, 2), undefined, { interface: ball([0, 0, 1.2], 0.8) });
  expect(() => integrate(rimOf(domain.boundary), 'div(n)')).toThrow(
    /curvature of the rim .* is not known/,
  );
});

test('level surfaces have a normal and a curvature in the cells', () => {
  const phi = ball([0, 0, 0], 1);
  const domain = cut(boxGrid(3, 3), phi.subtract(ball([0, 0, 0], 0.5)));
  const field = interpolate(lagrange(domain, 2), 'x^2 + y^2 + z^2');
  for (const own of [phi, 'exp(x^2 + y^2 + z^2)', field]) {
    const data = { phi: own, r: 'hypot(x, y, z)', normal: 3, curvature: 2 };
    const gap = 'abs(curvature(phi) - curvature/r) + abs(dn(r^3) - normal*r^2)';
    expect(integrate(domain.interior, gap, data, { normal: 'normal(phi)' })).toBeLessThan(1e-10);
  }
});
