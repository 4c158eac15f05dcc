import { describe, expect, test } from 'vitest';
import { Cell, checkOrder, gauss, lobattoPoints, ReferenceCell, Rule } from '../dist/index.js';

const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));

function cellOf(dim, simplex, map = (t) => t) {
  const cell = new Cell(ReferenceCell.of(dim, simplex));
  cell.vertices.set(cell.reference.vertices.flatMap(map));
  cell.update();
  return cell;
}

test.each([1, 2, 3, 8, 21, 50])('%i Gauss points are exact to degree 2n - 1', (n) => {
  const { points, weights } = gauss(n);
  for (let k = 0; k < 2 * n; k++) {
    const sum = points.reduce((total, x, i) => total + weights[i] * x ** k, 0);
    expect(sum * (k + 1)).toBeCloseTo(1, 12);
  }
});

test('Lobatto points have their closed forms', () => {
  const onUnit = (list) => list.map((x) => expect.closeTo((1 + x) / 2, 14));
  expect(lobattoPoints(3)).toEqual(onUnit([-1, -Math.sqrt(0.2), Math.sqrt(0.2), 1]));
  expect(lobattoPoints(4)).toEqual(onUnit([-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1]));
});

describe.each([
  ['square', 2, false],
  ['triangle', 2, true],
  ['cube', 3, false],
  ['tetrahedron', 3, true],
])('the %s', (_, dim, simplex) => {
  test.each([0, 1, 2, 3, 6, 9])('has a rule that is exact to order %i', (order) => {
    const cell = cellOf(dim, simplex);
    const rule = new Rule();
    cell.addRule(order, rule);
    for (const [i, j, k] of cell.reference.lattice(order)) {
      let sum = 0;
      for (let q = 0; q < rule.count; q++) {
        const [x, y, z] = rule.points.subarray(3 * q);
        sum += rule.weights[q] * x ** i * y ** j * z ** k;
      }
      const exact = simplex
        ? (factorial(i) * factorial(j) * factorial(k)) / factorial(i + j + k + dim)
        : 1 / ((i + 1) * (j + 1) * (k + 1));
      expect(sum / exact).toBeCloseTo(1, 12);
    }
  });

  test('keeps outward normals when sheared and mirrored', () => {
    const map = ([x, y, z]) => [1 - 2 * x + y, 3 * y + z, 0.5 * z];
    const cell = cellOf(dim, simplex, map);
    const rule = new Rule();
    for (const face of cell.reference.faces.keys()) cell.addFaceRule(face, 1, rule);
    let flux = 0;
    for (let q = 0; q < rule.count; q++) {
      const x = map(rule.points.subarray(3 * q));
      for (let i = 0; i < 3; i++) flux += rule.weights[q] * x[i] * rule.normals[3 * q + i];
    }
    const volume = (dim === 2 ? 6 : 3) / (simplex ? factorial(dim) : 1);
    expect(cell.volume).toBeCloseTo(volume, 13);
    expect(flux).toBeCloseTo(dim * volume, 12);
  });
});

test.each([-1, 1.5, 61, Number.NaN])('the order %f is refused', (order) => {
  expect(() => checkOrder(order)).toThrow(/whole number from 0 to 60/);
});
