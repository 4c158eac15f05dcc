// Evaluates a space's functions from its basis and its numbering alone.

import { cut, explicitMesh, grid } from '@cutfem/meshes';
import { Cell, dot, mapPoint } from '@cutfem/quadrature';
import { Arena } from '@cutfem/solvers';
import fc from 'fast-check';
import { expect } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { componentOf } from '../dist/index.js';

/** Uneven, so that no two cells are alike. */
export const KNOTS = [
  [0, 0.3, 0.55, 1],
  [0, 0.6, 1],
  [0, 0.45, 1],
];

/** The cells along each axis. */
export const countsIn = (dim) => KNOTS.slice(0, dim).map((own) => own.length - 1);
export const gridIn = (dim, type = 'cartesian') => grid({ knots: KNOTS.slice(0, dim), type });
export const unitSquare = (cells, type) =>
  grid({
    box: [
      [0, 1],
      [0, 1],
    ],
    cells,
    type,
  });

/** A grid's cells, sheared, and each listed from another vertex, so that neighbours see a face differently. */
function scrambled(dim, type) {
  const mesh = gridIn(dim, type);
  const { reference } = mesh;
  const cell = new Cell(reference);
  const vertices = [];
  const cells = Array.from({ length: mesh.cellCount }, (_, index) => {
    const numbers = new Int32Array(reference.vertices.length);
    mesh.verticesOf(index, numbers);
    mesh.load(index, cell);
    for (const [v, number] of numbers.entries()) {
      const [x, y, z] = cell.vertex(v);
      vertices[number] = [x + 0.3 * y, y - 0.2 * z, z + 0.1 * x].slice(0, dim);
    }
    // A simplex's list is shifted round, and a box is reflected along some axes.
    const { length } = numbers;
    return [...numbers.keys()].map(
      (v) => numbers[reference.simplex ? (v + index) % length : v ^ (index % length)],
    );
  });
  return explicitMesh({ vertices, cells });
}

/** Whole meshes of every kind, with `name`, `dim`, `simplex` and `domain`. */
export const MESHES = [2, 3].flatMap((dim) =>
  ['cartesian', 'simplicial'].flatMap((type) =>
    [gridIn, scrambled].map((make) => ({
      name: `${dim}D ${type} ${make === gridIn ? 'grid' : 'mesh'}`,
      dim,
      simplex: type === 'simplicial',
      domain: cut(make(dim, type)),
    })),
  ),
);

export const product = (numbers) => numbers.reduce((a, b) => a * b, 1);
export const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

export function cellOf({ domain }, element) {
  const cell = new Cell(domain.mesh.reference);
  domain.load(element, cell);
  return cell;
}

/** A point well inside an element's cell. */
export const pointIn = (space, element) =>
  mapPoint(cellOf(space, element).frame, [0.21, 0.33, space.domain.dim === 3 ? 0.17 : 0]);

/** `(element, point)` gives the components of a field, or of its derivative along some axes. */
export function fieldOf(space, coefficients, derivative = []) {
  const { basis, perNode } = space;
  // Rows of a table have an even length.
  const ld = 2;
  const arena = new Arena(2 ** 16, 'a test');
  const components = Array.from({ length: space.components }, (_, c) =>
    (basis.extension ? [undefined, 'extension'] : [undefined]).map((part) => {
      const { start, functions } = componentOf(basis, c, part);
      const table = arena.allocate(8 * ld * functions.size);
      const tabulator = functions.tabulator(arena, [derivative], [table], ld);
      return { first: basis.components ? start : 0, size: functions.size, table, tabulator };
    }),
  );
  return (element, point) => {
    const cell = cellOf(space, element);
    const nodes = space.nodesOf(element);
    const reference = Float64Array.from(cell.pullBack(point));
    return components.map((parts, c) => {
      let sum = 0;
      for (const { first, size, table, tabulator } of parts) {
        tabulator.tabulate(element, cell, -1, reference, 0, 1, ld);
        for (let i = 0; i < size; i++)
          sum +=
            arena.doubles[table / 8 + i * ld] *
            coefficients[perNode * nodes[first + i] + (c % perNode)];
      }
      return sum;
    });
  };
}

/** The coefficients that match a function, which gives a list of components, at every node. */
export function interpolant(space, f) {
  const { basis, perNode } = space;
  const coefficients = new Float64Array(space.size);
  for (const element of space.set.elements) {
    const { frame } = cellOf(space, element);
    const values = (basis.nodesIn?.(element) ?? basis.nodes).map((node) =>
      f(mapPoint(frame, node)),
    );
    const directions = basis.directionsOf?.(element);
    for (let c = 0; c < perNode; c++) {
      const nodal = values.map((value, i) =>
        directions ? dot([...value, 0], directions[i]) : value[c],
      );
      const own = basis.fromNodal?.(element, nodal) ?? nodal;
      for (const [i, value] of own.entries())
        coefficients[perNode * space.nodesOf(element)[i] + c] = value;
    }
  }
  return coefficients;
}

export const unitVector = (size, index) =>
  Float64Array.from({ length: size }, (_, i) => Number(i === index));

const numbers = (length) =>
  fc.array(
    fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((i) => i / 1000),
    { minLength: length, maxLength: length },
  );

/** Checks a property for seeded lists of numbers in [−1, 1]. */
export function forNumbers(length, property) {
  fc.assert(fc.property(numbers(length), property), {
    seed: 7,
    numRuns: runs(4),
    endOnFailure: true,
  });
}

export const someNumbers = (length) => fc.sample(numbers(length), { seed: 7, numRuns: 1 })[0];

export function expectClose(found, expected, tolerance = 1e-10) {
  expect(found.length).toBe(expected.length);
  const errors = found.map(
    (value, i) => Math.abs(value - expected[i]) / (1 + Math.abs(expected[i])),
  );
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

/** Whether a field is a given function, at a point in each element. */
export function expectField(space, coefficients, f, { derivative, tolerance } = {}) {
  const field = fieldOf(space, coefficients, derivative);
  for (const element of space.set.elements) {
    const point = pointIn(space, element);
    expectClose(field(element, point), f(point), tolerance);
  }
}

/** Powers of affine functions span the polynomials of a total degree, so random ones test them all. */
export function expectPolynomials(space, degree, complete = () => {}) {
  forNumbers(4 * space.components, (weights) => {
    const f = (point) =>
      Array.from(
        { length: space.components },
        (_, c) => (weights[4 * c + 3] + dot(point, weights.slice(4 * c))) ** degree,
      );
    const coefficients = interpolant(space, f);
    complete(coefficients);
    expectField(space, coefficients, f);
  });
}

/** Each derivative up to an order is the central difference of the one before. */
export function expectDerivatives(space, order = 2) {
  const step = 1e-6;
  const { elements } = space.set;
  const axes = [0, 1, 2].slice(0, space.domain.dim);
  forNumbers(space.size, (coefficients) => {
    const check = (lower) => {
      const field = fieldOf(space, coefficients, lower);
      for (const axis of axes.slice(lower.at(-1))) {
        const slope = fieldOf(space, coefficients, [...lower, axis]);
        for (const element of [elements[0], elements[elements.length >> 1], elements.at(-1)]) {
          const point = pointIn(space, element);
          const [ahead, behind] = [step, -step].map((t) =>
            field(element, point.with(axis, point[axis] + t)),
          );
          expectClose(
            ahead.map((value, c) => (value - behind[c]) / (2 * step)),
            slope(element, point),
            1e-5,
          );
        }
        if (lower.length + 1 < order) check([...lower, axis]);
      }
    };
    check([]);
  });
}

/** At a point of each inner face: the jump of each component, and the face's normal. */
export function jumpsOf(space, coefficients, derivative = []) {
  const { domain, set } = space;
  const field = fieldOf(space, coefficients, derivative);
  const onFace = [0.37, domain.dim === 3 ? 0.19 : 0, 0];
  const jumps = [...set.elements].flatMap((element) => {
    const cell = cellOf(space, element);
    return cell.reference.faces.flatMap(({ frame }, face) => {
      const point = mapPoint(cell.frame, mapPoint(frame, onFace));
      const others = domain
        .neighbours(element, face)
        .filter((other) => other > element && set.has(other));
      return others.map((other) => {
        const [own, beyond] = [element, other].map((side) => field(side, point));
        const normal = [...cell.faceGeometry(face).normal];
        return { point, normal, jump: own.map((value, c) => value - beyond[c]) };
      });
    });
  });
  expect(jumps.length).toBeGreaterThan(0);
  return jumps;
}

export const largestJump = (jumps) => Math.max(...jumps.flatMap(({ jump }) => jump.map(Math.abs)));
export const largestFluxJump = (jumps) =>
  Math.max(...jumps.map(({ jump, normal }) => Math.abs(dot([...jump, 0], normal))));

export function expectContinuous(space) {
  forNumbers(space.size, (coefficients) => {
    expect(largestJump(jumpsOf(space, coefficients))).toBeLessThan(1e-11);
  });
}

/** `(element, point)` gives the divergence of a vector field. */
export function divergenceOf(space, coefficients) {
  const slopes = Array.from({ length: space.components }, (_, c) =>
    fieldOf(space, coefficients, [c]),
  );
  return (element, point) => slopes.reduce((sum, slope, c) => sum + slope(element, point)[c], 0);
}

/** A vector field's divergence lies in a scalar space if its interpolant there is the same function. */
export function expectDivergenceIn(scalars, vectors) {
  forNumbers(vectors.size, (coefficients) => {
    const divergence = divergenceOf(vectors, coefficients);
    const { basis } = scalars;
    const fitted = new Float64Array(scalars.size);
    for (const element of scalars.set.elements) {
      const { frame } = cellOf(scalars, element);
      const nodal = basis.nodes.map((node) => divergence(element, mapPoint(frame, node)));
      const own = basis.fromNodal?.(element, nodal) ?? nodal;
      for (const [i, node] of scalars.nodesOf(element).entries()) fitted[node] = own[i];
    }
    const field = fieldOf(scalars, fitted);
    for (const element of scalars.set.elements) {
      const point = pointIn(scalars, element);
      expectClose(field(element, point), [divergence(element, point)], 1e-9);
    }
  });
}

/** Function i is 1 at node i and 0 at the others. By linearity, any coefficients are then the nodal values. */
export function expectNodal(space) {
  forNumbers(space.size, (coefficients) => {
    const field = fieldOf(space, coefficients);
    for (const element of space.set.elements.filter((own) => own % 7 === 0)) {
      for (const node of space.nodesOf(element)) {
        const point = [0, 1, 2].map((axis) => space.coordinates[axis]?.[node] ?? 0);
        expectClose(
          field(element, point),
          coefficients.slice(space.perNode * node, space.perNode * (node + 1)),
        );
      }
    }
  });
}

export function expectPartitionOfUnity(space) {
  expectField(space, new Float64Array(space.size).fill(1), () =>
    new Array(space.components).fill(1),
  );
}
