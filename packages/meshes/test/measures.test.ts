import { ball, block, levelSet } from '@cutfem/geometry';
import { Cell, mapPoint } from '@cutfem/quadrature';
import { describe, expect, test } from 'vitest';
import { cut, grid, rimOf } from '../dist/index.js';
import { cube, expectClose, forPoints, integral, TYPES, unitGrid } from './support.js';

const { PI, SQRT2, asinh, hypot } = Math;

describe('the sets of x < 0.6 on four cells a side, whose third layer is cut', () => {
  // Each measure has [count, size]. A layer has 4 squares, 8 triangles, 16 cubes or 96 tetrahedra.
  test.each([
    [
      2,
      'cartesian',
      4,
      { ghost: [7, 7 / 4], within: [17, 17 / 4], round: [14, 3.5], step: [4, 1] },
    ],
    [
      2,
      'simplicial',
      8,
      {
        ghost: [11, 7 / 4 + SQRT2],
        within: [29, 17 / 4 + 3 * SQRT2],
        round: [14, 3.5],
        step: [4, 1],
      },
    ],
    [3, 'cartesian', 16, { ghost: [40, 2.5], within: [104, 6.5], round: [80, 5], step: [16, 1] }],
    [
      3,
      'simplicial',
      96,
      {
        ghost: [80 + 96, 2.5 + 3 * SQRT2],
        within: [208 + 288, 6.5 + 9 * SQRT2],
        round: [160, 5],
        step: [32, 1],
      },
    ],
  ])('in %iD, %s', (dim, type, layer, expected) => {
    const domain = cut(unitGrid(dim, 4, type), levelSet('x - 0.6'));
    const { active, cutCells, uncutCells, ghostFaces, ghostPatches } = domain;
    const check = (measure, [count, size]) => {
      expect(measure.count, measure.name).toBe(count);
      expectClose(measure.size(), size, 1e-12, measure.name);
    };
    check(active.cells, [3 * layer, 0.75]);
    check(cutCells.cells, [layer, 0.25]);
    check(uncutCells.cells, [2 * layer, 0.5]);
    check(domain.interior.on(cutCells), [layer, 0.1]);
    check(ghostFaces, expected.ghost);
    check(ghostPatches, [expected.ghost[0], (expected.ghost[0] * 2 * 0.25) / layer]);
    check(active.interiorFaces, expected.within);
    check(active.boundaryFaces, expected.round);
    check(uncutCells.facesTo(cutCells), expected.step);
    expectClose(
      integral(uncutCells.facesTo(cutCells), (x, n) => x[0] * n[0]),
      0.5,
      1e-12,
    );
    expectClose(
      integral(cutCells.boundaryFaces, (x, n) => x[1] * n[1]),
      0.25,
      1e-12,
    );
  });
});

describe.each(TYPES)('on a %s grid', (type) => {
  const centreOf = (cell) => mapPoint(cell.frame, cell.reference.centre);

  describe.each([2, 3])('in %iD', (dim) => {
    const tolerance = dim === 2 ? 1e-10 : 1e-7;
    const mesh = grid({ box: cube(dim), cells: [5, 4, 3].slice(0, dim), type });
    const domain = cut(mesh, ball([0.05, 0, 0].slice(0, dim), 0.7));
    const volume = dim === 2 ? PI * 0.49 : (4 / 3) * PI * 0.343;

    /** Each point must lie in both cells; the normal must lead from the first to the second. */
    function checkSides(measure) {
      let outside = 0;
      let advance = Infinity;
      forPoints(measure, 1, (x, _, n, { cells }) => {
        for (const cell of cells) {
          outside = Math.max(outside, cell.reference.distanceOutside(cell.pullBack(x)));
        }
        const [from, to] = cells.map(centreOf);
        const step = n.reduce((sum, entry, i) => sum + entry * (to[i] - from[i]), 0);
        advance = Math.min(advance, step);
      });
      expect(outside).toBeLessThan(1e-12);
      return advance;
    }

    test('ghost faces lie between their two cells, each pair once', () => {
      const faces = domain.ghostFaces;
      expect(checkSides(faces)).toBeGreaterThan(0);
      const [first, second] = faces.definition.elements;
      const pairs = new Set([...first].map((element, k) => [element, second[k]].sort().join()));
      expect(pairs.size).toBe(faces.count);
      const uncut = domain.uncutCells.interiorFaces.count;
      expect(faces.count).toBe(domain.active.interiorFaces.count - uncut);
    });

    test('a ghost patch integrates over both of its cells', () => {
      const patches = domain.ghostPatches;
      const read = patches.reader(0);
      let expected = 0;
      // An affine function's mean on a cell is its value at the centre.
      const f = (x) => 4 + x[0] - 2 * x[1] + x[2];
      for (let k = 0; k < patches.count; k++) {
        for (const cell of read(k).cells) expected += cell.volume * f(centreOf(cell));
      }
      expectClose(integral(patches, f, 1), expected, 1e-12);
    });

    test("an interface's normal leaves the side where its level set is negative", () => {
      const divided = cut(domain.mesh, undefined, { interface: domain.shape });
      expectClose(divided.interior.size(), 2 ** dim, tolerance);
      expectClose(divided.boundary.size(), dim * 2 ** dim, 1e-12);
      expectClose(divided.interface.size(), (dim * volume) / 0.7, tolerance);
      expectClose(
        integral(divided.interface, (x, n) => x[1] * n[1]),
        volume,
        tolerance,
      );
      checkSides(divided.interface);
    });

    const dividedBy = (text, shape) =>
      cut(unitGrid(dim, 4, type), shape && levelSet(shape), { interface: levelSet(text) });

    test.each([
      ['x - 0.5', 1],
      ['0.5 - y', 1],
      ['x - 0.6', 1],
      ['x - y', SQRT2],
      ['max(x - 0.5, y - 0.6)', 1.1],
      ['min(x - 0.5, y - 0.6)', 0.9],
      ['max(x - 0.6, y - 1)', 1],
    ])('the interface of %s leaves out the walls, and counts faces once', (text, size) => {
      for (const divided of [dividedBy(text), dividedBy(`-(${text})`)]) {
        expectClose(divided.interface.size(), size, 1e-12);
        expect(checkSides(divided.interface)).toBeGreaterThanOrEqual(0);
        expectClose(divided.interior.size(), 1, 1e-12);
        expectClose(divided.boundary.size(), 2 * dim, 1e-12);
      }
    });

    test.each([
      ['crosses the boundary', 'x - 0.4', 'y - 0.7', 0.7],
      ['runs partly along the boundary', 'max(x - 0.4, y - 0.7)', 'y - 0.7', 0.7],
      ['parts two blocks that touch', 'x - 0.4', 'max(y - 0.7, min(x - 0.4, 0.4 - x))', 0.7],
    ])('an interface that %s is kept apart from it', (_, text, shape, size) => {
      const divided = dividedBy(text, shape);
      expectClose(divided.interface.size(), size, 1e-12);
      expectClose(divided.boundary.size(), dim === 2 ? 3.4 : 4.8, 1e-12);
    });

    test('an interface can be divided', () => {
      expectClose(dividedBy('x - 0.5').interface.where('y < 0.3 and n[0] == 1').size(), 0.3, 1e-12);
    });

    test.each([
      ['x + y/2 - 0.7', Math.hypot(1, 0.5)],
      ['x - 0.5', 1],
    ])('the rim of %s is its boundary, with the conormal', (text, length) => {
      const rim = rimOf(dividedBy(text).boundary);
      expectClose(rim.size(), dim === 2 ? 2 : 2 + 2 * length, 1e-6);
      // The divergence theorem on a flat surface, for a field that is tangent to it.
      expectClose(
        integral(rim, (x, n) => x[0] * n[0] + x[1] * n[1]),
        length,
        1e-6,
      );
    });

    /** The total volume of the simplices that stand for a domain, and their worst level. */
    function tessellated(own, resolution, level = () => 0) {
      const cell = new Cell(own.mesh.reference);
      const piece = new Cell(unitGrid(dim, 1, 'simplicial').reference);
      let total = 0;
      let worst = -Infinity;
      for (const element of own.active.elements) {
        own.load(element, cell);
        for (const simplex of own.cutOf(element, cell).simplices(resolution)) {
          const vertices = simplex.map((t) => mapPoint(cell.frame, t));
          piece.vertices.set(vertices.flat());
          piece.update();
          total += piece.volume;
          worst = Math.max(worst, ...vertices.map(level));
        }
      }
      return { total, worst };
    }

    test('simplices fill a polytope exactly', () => {
      const shape = block([-0.5, -0.3, -0.5].slice(0, dim), [0.5, 0.4, 0.5].slice(0, dim));
      for (const own of [shape, shape.rotate(0.4)]) {
        for (const resolution of [1, 3]) {
          expectClose(tessellated(cut(mesh, own), resolution).total, 0.7, 1e-11);
        }
      }
    });

    test('simplices lie in a ball, and converge to it', () => {
      const level = ([x, y, z]) => hypot(x - 0.05, y, z) - 0.7;
      const [coarse, fine] = [2, 6].map((resolution) => tessellated(domain, resolution, level));
      expect(Math.max(coarse.worst, fine.worst)).toBeLessThan(1e-12);
      expect(volume - fine.total).toBeGreaterThan(0);
      expect(volume - fine.total).toBeLessThan((volume - coarse.total) / 4);
    });
  });

  describe('graded rules', () => {
    /** The integral of r^power over [0, a] × [0, b], by the midpoint rule in the angle. */
    function overRectangle(a, b, power) {
      const triangle = (base, height) => {
        const [count, angle] = [200_000, Math.atan2(height, base)];
        let sum = 0;
        for (let k = 0.5; k < count; k++)
          sum += (base / Math.cos((angle * k) / count)) ** (power + 2);
        return (sum * angle) / count / (power + 2);
      };
      return a * b === 0 ? 0 : triangle(a, b) + triangle(b, a);
    }
    const around = (domain, point, power) => {
      const [a, b, c = 0] = point;
      const f = (x) => Math.sqrt((x[0] - a) ** 2 + (x[1] - b) ** 2 + (x[2] - c) ** 2) ** power;
      return integral(domain.interiorAround(point), f, 4);
    };

    describe.each([-1, -0.5])('integrate r^%f', (power) => {
      test.each([
        ['inside a cell', 0.37, 0.58],
        ['at the centre of a cell', 0.375, 0.625],
        ['on a vertex', 0.5, 0.25],
        ['on a face', 0.5, 0.3],
        ['beside a vertex', 0.5 + 1e-7, 0.25],
        ['on a wall', 0, 0.3],
        ['in a corner', 1, 1],
      ])('round a point %s', (_, x, y) => {
        const quadrants = [x, 1 - x].flatMap((a) => [y, 1 - y].map((b) => [a, b]));
        const exact = quadrants.reduce((sum, [a, b]) => {
          if (a * b === 0) return sum;
          if (power === -1) return sum + a * asinh(b / a) + b * asinh(a / b);
          return sum + overRectangle(a, b, power);
        }, 0);
        expectClose(around(cut(unitGrid(2, 4, type)), [x, y], power), exact, 1e-7);
      });

      test('round the tip of a sector', () => {
        const shape = levelSet('max(hypot(x, y) - 0.7, min(x, y))')
          .rotate(0.3)
          .translate([0.1, 0.05]);
        const domain = cut(grid({ box: cube(2), cells: 6, type }), shape);
        const exact = (1.5 * PI * 0.7 ** (power + 2)) / (power + 2);
        expectClose(around(domain, [0.1, 0.05], power), exact, 1e-7);
      });
    });

    test('integrate 1/r round a point of a circle', () => {
      const domain = cut(grid({ box: cube(2), cells: 6, type }), ball([0, 0], 0.5));
      expectClose(around(domain, [0.3, 0.4], -1), 2, 1e-7);
    });

    test('integrate 1/r round the centre of a cube, or the corner that its tetrahedra share', () => {
      const corner = 1.5 * Math.log(2 + Math.sqrt(3)) - PI / 4;
      const [x, exact] = type === 'cartesian' ? [0.5, 2 * corner] : [0, corner];
      expectClose(around(cut(unitGrid(3, 1, type)), [x, x, x], -1), exact, 1e-7);
    });

    test('need a point of the right dimension', () => {
      expect(() => cut(unitGrid(2, 2, type)).interiorAround([0, 0, 0])).toThrow(/2 finite numbers/);
    });
  });
});

test('an interface that is missing, or misses the domain, is refused', () => {
  const mesh = unitGrid(2, 2);
  expect(() => cut(mesh).interface).toThrow(/no interface/);
  expect(() => cut(mesh, undefined, { interface: levelSet('x - 2') })).toThrow(/misses the domain/);
});

test('the cells of another domain are refused', () => {
  const domain = cut(unitGrid(2, 4), levelSet('x - 0.6'));
  const other = cut(domain.mesh).active;
  expect(() => domain.interior.on(other)).toThrow(/another domain/);
  expect(() => domain.cutCells.facesTo(other)).toThrow(/another domain/);
});

test('the size of many equal cells does not drift', () => {
  const box = [0, 1].map(() => [0, 1]);
  expect(Math.abs(cut(grid({ box, cells: 600 })).interior.size() - 1)).toBeLessThan(2e-13);
});
