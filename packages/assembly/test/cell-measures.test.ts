import {
  cellIntegrals,
  cellMeans,
  errorNorms,
  Field,
  integrate,
  interpolate,
} from '@cutfem/assembly';
import { ball, levelSet, surfaceMap } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { bentGrid, boxGrid, DOMAINS } from './geometries.js';

/** What the divergence theorem leaves for a broken field, when it is summed over the elements. */
function divergenceDefect(domain) {
  const u = new Field(lagrange(domain, 1, { discontinuous: true }));
  for (const i of u.coefficients.keys()) u.coefficients[i] = Math.sin(7 * i * i);
  const data = { u, b: ['1 + y', '0.7 - x', '0.4'].slice(0, domain.dim) };
  const over = (measure, text) => (measure ? integrate(measure, text, data, { order: 8 }) : 0);
  const inner = [domain.interiorFaces, domain.cracks?.faces, domain.divider && domain.interface];
  const outflow = inner.reduce((sum, measure) => sum + over(measure, 'jump(u)*dot(b, n)'), 0);
  return outflow + over(domain.boundary, 'u*dot(b, n)') - over(domain.interior, 'div(u*b)');
}

describe('the interior faces of a domain', () => {
  test.each(Object.keys(DOMAINS))('close every element of %s', (name) => {
    const domain = DOMAINS[name]();
    expect(Math.abs(divergenceDefect(domain))).toBeLessThan(domain.dim === 2 ? 1e-9 : 1e-6);
  });

  test('close the elements beside any thin slot', () => {
    const within = (low, high) => fc.double({ min: low, max: high, noNaN: true });
    const type = fc.constantFrom('cartesian', 'simplicial');
    const property = fc.property(
      within(-2, 2),
      within(-0.5, 0.5),
      within(1e-4, 0.1),
      type,
      (slope, shift, width, type) => {
        const slot = levelSet(`abs(y - ${slope}*x - ${shift}) - ${width}`);
        const domain = cut(boxGrid(2, 6, { type }), ball([0, 0], 1).subtract(slot));
        expect(Math.abs(divergenceDefect(domain))).toBeLessThan(1e-9);
      },
    );
    fc.assert(property, { seed: 5, numRuns: runs(20) });
  });

  test('are the chords of a disc, with normals along the axes, and end where a condition does', () => {
    const { interiorFaces } = cut(boxGrid(2, 4), ball([0, 0], 1));
    expect(interiorFaces.size()).toBeCloseTo(2 * (2 + 2 * 1.6), 12);
    expect(integrate(interiorFaces, 'n[0]')).toBeCloseTo(2 + 2 * 1.6, 12);
    expect(interiorFaces.where('x == 0.6 and y > 0.7').size()).toBeCloseTo(0.1, 12);
  });

  test('leave out the boundary that runs along a face, from either side', () => {
    const line = (name, condition) =>
      DOMAINS[name]().interiorFaces.where(`x == 0 and ${condition}`);
    expect(line('steps along faces', 'y > -2').size()).toBeCloseTo(0.2, 12);
    expect(line('slots that end on one face', 'y*n[0] > 0.12').size()).toBeCloseTo(0.88 - 0.08, 12);
  });
});

describe('sets of cells', () => {
  const square = cut(
    grid({
      box: [
        [0, 7],
        [0, 7],
      ],
      cells: 7,
    }),
  );
  const count = (set) => set.elements.length;

  test('a band grows by rings from the cells at the boundary', () => {
    expect([0, 1, 2, 3, 1e9].map((layers) => count(square.band(layers)))).toEqual([
      24, 40, 48, 49, 49,
    ]);
    expect(() => square.band(1.5)).toThrow(/whole number of layers/);
  });

  test('a band holds both sides of an interface, along faces too, and does not follow a crack', () => {
    // The 24 cells at the walls, and the 5 others in each column that the line meets.
    expect(count(cut(square.mesh, undefined, { interface: levelSet('x - 3') }).band(0))).toBe(
      24 + 10,
    );
    expect(count(cut(square.mesh, undefined, { interface: levelSet('x - 3.5') }).band(0))).toBe(
      26 + 10,
    );
    expect(count(DOMAINS['a crack along faces']().band(0))).toBe(20);
  });

  test('combine as sets do', () => {
    const left = square.active.filter((element) => square.centreOf(element)[0] < 3);
    const low = square.active.filter((element) => square.centreOf(element)[1] < 2);
    const combined = [left.union(low), left.intersect(low), left.subtract(low), left.complement()];
    expect(combined.map((set) => set.cells.size(1))).toEqual([29, 6, 15, 28]);
    expect(count(square.active.subtract(left, low))).toBe(20);
    expect(() => left.union(cut(square.mesh).active)).toThrow(/another domain/);
    expect(() => left.union(square.interior)).toThrow(/Only a set of cells/);
  });
});

describe('numbers per cell', () => {
  const strip = cut(
    grid({
      box: [
        [0, 3],
        [0, 1],
      ],
      cells: [3, 1],
    }),
  );
  const expectValues = ({ values }, expected) =>
    expect([...values]).toEqual(expected.map((value) => expect.closeTo(value, 12)));

  test('a face counts for both of its cells', () => {
    expectValues(cellMeans(strip.interiorFaces, 'x^2'), [1, 2.5, 4]);
    expectValues(cellIntegrals(strip.interiorFaces, 'x^2'), [0.5, 2.5, 2]);
    expectValues(cellIntegrals(strip.interior, 'a*x^2', { a: 3 }), [1, 7, 19]);
  });

  test('each side of an interface gets half of it', () => {
    const domain = DOMAINS['an interface']();
    const { values } = cellIntegrals(domain.interface, 1);
    for (const side of [0, 1]) {
      const own = values.filter((_, element) => domain.sideOf(element) === side);
      expect(own.reduce((a, b) => a + b)).toBeCloseTo(Math.PI / 2, 10);
    }
  });

  test('bad integrands and options are refused', () => {
    expect(() => cellIntegrals(strip.interior, '[x, y]')).toThrow(/a scalar is needed/);
    expect(() => cellIntegrals(strip.interior, 'x', {}, { degree: 2 })).toThrow(
      /"degree" of cellIntegrals/,
    );
  });
});

describe('errors against a callback', () => {
  const disc = cut(boxGrid(2, 9), ball([0, 0], 1));
  const zero = interpolate(lagrange(disc, 1), 0);
  const bowl = ([x, y]) => 1 - x * x - y * y;
  const refuse = () => {
    throw new RangeError('outside');
  };

  test.each([
    ['smooth', bowl],
    ['NaN', (p) => (bowl(p) < 0 ? Number.NaN : bowl(p))],
    ['zero', (p) => Math.max(0, bowl(p))],
    ['another number', (p) => (bowl(p) < 0 ? 7 : bowl(p))],
    ['an error', (p) => (bowl(p) < 0 ? refuse() : bowl(p))],
  ])('are those of 1 − r² when it is %s outside the disc', (_, callback) => {
    const { l2, h1 } = errorNorms(zero, callback);
    expect(l2).toBeCloseTo(Math.sqrt(Math.PI / 3), 9);
    expect(h1).toBeCloseTo(Math.sqrt(2 * Math.PI), 9);
  });

  test('a callback in single precision still gives the slope', () => {
    expect(errorNorms(zero, (p) => Math.fround(bowl(p))).h1).toBeCloseTo(Math.sqrt(2 * Math.PI), 4);
  });

  test('a kink beside a sliver of a cell is not averaged away', () => {
    const domain = cut(boxGrid(2, 4), undefined, { interface: levelSet('x - 1e-5') });
    const u = interpolate(lagrange(domain, 1), 'side*(x - 1e-5)');
    expect(errorNorms(u, ([x]) => Math.abs(x - 1e-5)).h1).toBeLessThan(1e-9);
  });

  test('lists, data and mapped grids agree with the same formula', () => {
    const space = lagrange(cut(bentGrid(3, 2)), 2, { components: 3 });
    const formulas = ['sin(3*x*y)', 'z', 'x*exp(z)'];
    const u = interpolate(space, formulas);
    const given = [([x, y]) => Math.sin(3 * x * y), 'z', 'x*g'];
    const found = errorNorms(u, given, { data: { g: ([, , z]) => Math.exp(z) } });
    expect(found.h1).toBeCloseTo(errorNorms(u, formulas).h1, 9);
  });

  test('on a surface the slope is tangential', () => {
    const inside = ([x, y]) => (x * x + y * y > 1 + 1e-14 ? Number.NaN : x * y);
    expect(errorNorms(zero, inside, { over: disc.boundary }).h1).toBeCloseTo(Math.sqrt(Math.PI), 8);
    const map = surfaceMap(['x', 'y', 'x']);
    const slope = interpolate(
      lagrange(
        cut(
          grid({
            box: [
              [0, 1],
              [0, 1],
            ],
            cells: 2,
            map,
          }),
        ),
        1,
      ),
      0,
    );
    // The plane z = x has the area √2, and z rises by 1/√2 along it.
    expect(errorNorms(slope, ([, , z]) => z).h1 ** 2).toBeCloseTo(Math.SQRT1_2, 9);
  });
});
