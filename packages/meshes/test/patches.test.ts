import { ball, levelSet } from '@cutfem/geometry';
import { boundaryPatches, cut, grid } from '@cutfem/meshes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const mesh = (cells, type, dim = 2) => grid({ box: Array(dim).fill([-1, 1]), cells, type });

/** Whether some elements can all be reached from the first through shared vertices. */
function isConnected(domain, elements) {
  const corners = elements.map((element) => {
    const vertices = new Int32Array(domain.mesh.reference.vertices.length);
    domain.mesh.verticesOf(domain.cellOf(element), vertices);
    return vertices;
  });
  const reached = new Set([corners[0]]);
  for (const own of reached) {
    for (const other of corners) if (other.some((v) => own.includes(v))) reached.add(other);
  }
  return reached.size === elements.length;
}

/** For a connected surface. */
function expectSound(surface, size, h) {
  const { domain } = surface;
  const { cells, count, elementToPatch } = boundaryPatches(surface, size);
  expect(cells.elements).toEqual(surface.support().elements);
  expect(elementToPatch.filter((patch) => patch >= 0).length).toBe(cells.elements.length);
  const measures = new Float64Array(count);
  const read = surface.reader(5);
  for (let index = 0; index < surface.count; index++) {
    const { elements, rule } = read(index);
    if (rule.count > 0) measures[elementToPatch[elements[0]]] += rule.total;
  }
  let total = 0;
  for (let patch = 0; patch < count; patch++) {
    const own = cells.filter((element) => elementToPatch[element] === patch);
    const measure = measures[patch];
    const length = measure ** (1 / (domain.dim - 1)) / h;
    // Sizes are found by a rule of low order.
    expect(length).toBeGreaterThan(0.98 * size);
    // On a curve, a patch that is short or one cell long takes in at most its two short neighbours.
    expect(length).toBeLessThan(3 * size + 2);
    expect(isConnected(domain, [...own.elements])).toBe(true);
    total += measure;
  }
  expect(total).toBeCloseTo(surface.size(), 10);
}

describe.each(['cartesian', 'simplicial'])('on a %s grid', (type) => {
  test('patches of a circle are connected, cover it and have the least size', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      between(-0.1, 0.1),
      between(0.4, 0.85),
      between(0.5, 4),
      (x, radius, size) =>
        expectSound(cut(mesh(20, type), ball([x, 0], radius)).boundary, size, 0.1),
    );
    fc.assert(property, { seed: 3, numRuns: 8 });
  });

  test.each([
    ['through vertices', 'abs(x) + abs(y) - 0.75'],
    ['along faces', 'max(abs(x), abs(y)) - 0.5'],
    ['with slivers', 'abs(x) + abs(y) - 0.75 - 1e-13'],
    ['on the walls', 'x + 0.3*y - 0.2'],
  ])('so are those of a boundary %s', (_, formula) => {
    expectSound(cut(mesh(16, type), levelSet(formula)).boundary, 2, 0.125);
  });

  test('so are those of half a sphere', () => {
    const { boundary } = cut(mesh(6, type, 3), ball([0.02, 0, 0.01], 0.8));
    expectSound(boundary.where('z < 0.1'), 2, 1 / 3);
  });

  test('a small separate piece is one patch', () => {
    const pair = ball([-0.5, 0.03], 0.1).union(ball([0.5, 0.03], 0.1));
    expect(boundaryPatches(cut(mesh(10, type), pair).boundary, 4).count).toBe(2);
  });

  test('the planes of a flat surface lie in it', () => {
    const normal = [2 / 7, -3 / 7, 6 / 7];
    const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
    const { boundary } = cut(mesh(5, type, 3), levelSet('(2*x - 3*y + 6*z)/7 - 0.1'));
    const { planes } = boundaryPatches(boundary.where('n[2] > 0.5'));
    expect(planes.length).toBeGreaterThan(1);
    for (const { origin, tangents } of planes) {
      expect(dot(origin, normal)).toBeCloseTo(0.1, 10);
      const frame = [...tangents, normal];
      for (const [i, a] of frame.entries())
        for (const [j, b] of frame.entries()) expect(dot(a, b)).toBeCloseTo(Number(i === j), 10);
    }
  });
});

test('a bad size and a volume are refused', () => {
  const domain = cut(mesh(4, 'cartesian'));
  for (const size of [-1, Number.NaN, Infinity])
    expect(() => boundaryPatches(domain.boundary, size)).toThrow(/cannot be .* cells long/);
  expect(() => boundaryPatches(domain.interior)).toThrow(/not the interior/);
});
