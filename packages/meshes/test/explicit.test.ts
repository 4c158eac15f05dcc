import { ball, block, levelSet } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { connectivityOf, cut, explicitMesh, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, integral, seeded, shuffled, TYPES } from './support.js';

/** The same cells, renumbered, each with its vertices in another order and either orientation. */
function scrambled({ vertices, cells }, random) {
  const dim = vertices[0].length;
  const order = shuffled([...vertices.keys()], random);
  const turn = (cell) => {
    if (cell.length === dim + 1) return shuffled(cell, random);
    const axes = shuffled([0, 1, 2].slice(0, dim), random);
    const mirror = Math.floor(random(0, cell.length));
    const image = (v) => axes.reduce((bits, axis, k) => bits | (((v >> k) & 1) << axis), 0);
    return cell.map((_, v) => cell[image(v) ^ mirror]);
  };
  return {
    vertices: order.map((v) => vertices[v]),
    cells: shuffled(cells, random).map((cell) => turn(cell).map((v) => order.indexOf(v))),
  };
}

/** Moves the vertices within the walls. Boxes must stay boxes, so their planes move instead. */
function perturbed({ vertices, cells }, size, random) {
  const isSimplicial = cells[0].length === vertices[0].length + 1;
  const shift = (x) => size * (isSimplicial ? random(-1, 1) : Math.sin(40 * x));
  const move = (x) => (Math.abs(x) === 1 ? x : x + shift(x));
  return { vertices: vertices.map((vertex) => vertex.map(move)), cells };
}

describe.each(TYPES)('an explicit %s mesh', (type) => {
  describe.each([2, 3])('in %iD', (dim) => {
    const cells = dim === 2 ? 8 : 4;
    const lattice = grid({ box: cube(dim), cells, type });
    const connectivity = connectivityOf(lattice);
    const round = ball([0.1, 0.05, 0].slice(0, dim), 0.7);
    const square = block(new Array(dim).fill(-0.5), new Array(dim).fill(0.5));
    const tolerance = dim === 2 ? 1e-9 : 1e-6;

    test('has the sets and measures of its grid, however it is numbered', () => {
      const mesh = explicitMesh(scrambled(connectivity, seeded(1)));
      for (const shape of [round, square, round.interpolated(1)]) {
        const domains = [cut(mesh, shape), cut(lattice, shape)];
        const divided = [mesh, lattice].map((one) => cut(one, undefined, { interface: shape }));
        for (const name of ['interior', 'boundary', 'ghostFaces', 'ghostPatches', 'interface']) {
          const [own, expected] = (name === 'interface' ? divided : domains).map(
            (one) => one[name],
          );
          expect(own.count, name).toBe(expected.count);
          const f = (x) => 3 + x[0] + x[1] * x[1];
          expectClose(integral(own, f, 2), integral(expected, f, 2), tolerance, name, 1);
        }
      }
    });

    test('conforms when its vertices are moved', () => {
      const random = seeded(2);
      const mesh = explicitMesh(scrambled(perturbed(connectivity, 0.3 / cells, random), random));
      const volume = dim === 2 ? Math.PI * 0.49 : (4 / 3) * Math.PI * 0.343;
      checkConformance(mesh, round, { complement: round.complement(), volume, tolerance });
      checkConformance(mesh, square, { volume: 1, boundary: 2 * dim, tolerance: 1e-12 });
      checkConformance(mesh, round.interpolated(1), { order: 2, tolerance });
      checkConformance(mesh, levelSet('x - 1'), { volume: 2 ** dim, tolerance: 1e-12 });
    });

    test('counts a zero set on its slanted faces once', () => {
      const vertices = connectivity.vertices.map(([x, y, ...z]) => [x + 0.3 * y, y, ...z]);
      const mesh = explicitMesh(scrambled({ ...connectivity, vertices }, seeded(3)));
      const domain = cut(mesh, levelSet('x - 0.3*y - 0.5'));
      expect(domain.cutCells.elements).toHaveLength(0);
      expectClose(domain.interior.size(), 0.75 * 2 ** dim, 1e-12);
      const side = Math.hypot(1, 0.3) * 2 ** (dim - 1);
      expectClose(cut(mesh, undefined, { interface: domain.shape }).interface.size(), side, 1e-12);
      expectClose(domain.boundary.where('x == 0.3*y - 1').size(), side, 1e-12);
    });
  });
});

describe('bad connectivity is refused', () => {
  const vertices = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  const cells = [[0, 1, 2]];
  const extra = (vertex) => [...vertices, vertex];
  test.each([
    ['no vertices', { vertices: [], cells }, /Vertex 0/],
    ['no cells', { vertices, cells: [] }, /Cell 0/],
    ['a missing list', { vertices }, /"vertices" and "cells"/],
    ['flat coordinates', { vertices: vertices.flat(), cells }, /Vertex 0/],
    ['a null vertex', { vertices: extra(null), cells }, /Vertex 4/],
    ['a null cell', { vertices, cells: [...cells, null] }, /Cell 1/],
    ['NaN', { vertices: extra([0, Number.NaN]), cells }, /Vertex 4/],
    ['mixed dimensions', { vertices: extra([0, 0, 1]), cells }, /Vertex 4/],
    ['numbers from 1', { vertices, cells: [[2, 3, 4]] }, /Cell 0 .* below 4/],
    ['mixed cells', { vertices, cells: [...cells, [0, 1, 2, 3]] }, /Cell 1/],
    ['a repeated vertex', { vertices, cells: [[0, 1, 1]] }, /no volume/],
    ['a square listed round its edge', { vertices, cells: [[0, 1, 3, 2]] }, /out of order/],
    ['a repeated cell', { vertices, cells: [...cells, [2, 1, 0]] }, /Cells 0 and 1 overlap/],
    ['a fold', { vertices, cells: [...cells, [0, 1, 3]] }, /Cells 0 and 1 overlap/],
    [
      'three cells on a face',
      { vertices: extra([2, 2]), cells: [...cells, [1, 2, 3], [1, 2, 4]] },
      /More than two cells/,
    ],
  ])('%s', (_, connectivity, message) => {
    expect(() => explicitMesh(connectivity)).toThrow(message);
  });
});
