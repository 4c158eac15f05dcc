import { assemble, Field, integrate, interpolate, weakForm } from '@cutfem/assembly';
import { ball, formulaMap } from '@cutfem/geometry';
import { agglomerate, cut, grid } from '@cutfem/meshes';
import { bspline, densities, extended, lagrange, splineVectors } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const box = [
  [-1, 1],
  [-1, 1],
];
const disc = ball([0.03, -0.05], 0.77);
const SHEAR = formulaMap(['x + 0.4*y', '1.1*y - 0.3*x']);
const BEND = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*x^2 + 0.1*x*y']);
const SPACES = {
  splines: (domain) => bspline(domain, 2),
  densities: (domain) => densities(bspline(domain, 2)),
  'Lagrange vectors': (domain) => lagrange(domain, 2, { components: 2 }),
  'Raviart–Thomas splines': (domain) => splineVectors(domain, 2),
};
const rough = (space) => new Float64Array(space.size).map((_, i) => Math.sin(i * i));
const distance = (measure, a, b, data) =>
  Math.sqrt(integrate(measure, `inner(${a} - ${b}, ${a} - ${b})`, data));

test.each(Object.keys(SPACES))("without a map, %s follow the root's own polynomial", (name) => {
  const domain = cut(grid({ box, cells: 9 }), disc);
  const space = SPACES[name](domain);
  const data = { u: new Field(space, rough(space)), Ru: new Field(extended(space), rough(space)) };
  const measure = agglomerate(domain, { threshold: 1 }).withRoots(domain.interior);
  expect(distance(measure, 'minus(grad(Ru))', 'plus(grad(u))', data)).toBeLessThan(1e-9);
  expect(distance(domain.interior, 'Ru', 'u', data)).toBeGreaterThan(0.01);
});

test.each(Object.keys(SPACES))('on a sheared grid, %s keep physical quadratics', (name) => {
  const domain = cut(grid({ box, cells: 9, map: SHEAR }), disc);
  const space = extended(SPACES[name](domain));
  const f = space.components === 1 ? 'x*y - y^2 + x' : '[x*y - y^2, x^2 + 1]';
  const data = { f, u: interpolate(space, f) };
  expect(distance(domain.interior, 'u', 'f', data)).toBeLessThan(1e-11);
  expect(distance(domain.boundary, 'hessian(u)', 'hessian(f)', data)).toBeLessThan(1e-9);
});

test.each(Object.keys(SPACES))('on a bent grid, %s keep their order', (name) => {
  const [coarse, fine] = [16, 32].map((cells) => {
    const domain = cut(grid({ box, cells, map: BEND }), disc);
    const space = extended(SPACES[name](domain));
    const f = space.components === 1 ? 'sin(x + 2*y)' : '[sin(x + 2*y), exp(x - y)]';
    return distance(domain.interior, 'u', 'f', { f, u: interpolate(space, f) });
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.8);
});

test('on triangles it keeps polynomials of the total degree', () => {
  const domain = cut(grid({ box, cells: 7, type: 'simplicial' }), disc);
  const u = interpolate(extended(lagrange(domain, 2)), 'x*y + y');
  expect(distance(domain.interior, 'u', '(x*y + y)', { u })).toBeLessThan(1e-12);
});

test("a form's image of a field has the field's own unknowns", () => {
  const domain = cut(grid({ box, cells: 6, map: BEND }), disc);
  const space = splineVectors(domain, 1);
  const image = { space: extended(space), name: 'Ru', test: 'Rv' };
  const form = weakForm({ fields: { u: { space, test: 'v', image } } });
  const { matrix } = assemble(form.add(domain.boundary, 'dot(dn(Ru), v)', { order: 7 }));
  const [x, product] = [rough(space), new Float64Array(space.size)];
  matrix.apply(x, product);
  const data = { u: new Field(space, x), Ru: new Field(image.space, x) };
  expect(product.reduce((sum, entry, i) => sum + entry * x[i], 0)).toBeCloseTo(
    integrate(domain.boundary, 'dot(dn(Ru), u)', data, { order: 7 }),
    9,
  );
  const other = { ...image, space: extended(splineVectors(domain, 2)) };
  expect(() => weakForm({ fields: { u: { space, test: 'v', image: other } } })).toThrow(
    /its own space/,
  );
  expect(() => extended(image.space)).toThrow(/already/);
});
