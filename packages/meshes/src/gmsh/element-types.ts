// Gmsh's elements, and the order of their nodes.

import { ReferenceCell } from '@cutfem/quadrature';

export interface ElementType {
  /** In the plural. */
  readonly name: string;
  readonly dim: number;
  readonly corners: number;
  /** For each node, the corners whose middle it is. Absent for a type that can be no cell. */
  readonly between?: readonly string[];
  readonly size: number;
}

const TRIANGLE = '0 1 2 01 12 20'.split(' ');
const QUADRILATERAL = '0 1 2 3 01 12 23 30 0123'.split(' ');
const TETRAHEDRON = '0 1 2 3 01 12 20 30 32 31'.split(' ');
const HEXAHEDRON = [
  '0 1 2 3 4 5 6 7',
  '01 03 04 12 15 23 26 37 45 47 56 67',
  '0123 0145 0347 1256 2367 4567 01234567',
].flatMap((group) => group.split(' '));

function family(
  name: string,
  dim: number,
  corners: number,
  sizes: Record<number, number>,
  between?: readonly string[],
): [number, ElementType][] {
  return Object.entries(sizes).map(([number, size]) => [
    Number(number),
    { name: `${size}-node ${name}`, dim, corners, size, between },
  ]);
}

/** Those of the first and second order, by their numbers. */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map([
  ...family('points', 0, 1, { 15: 1 }),
  ...family('lines', 1, 2, { 1: 2, 8: 3 }),
  ...family('triangles', 2, 3, { 2: 3, 9: 6 }, TRIANGLE),
  ...family('quadrilaterals', 2, 4, { 3: 4, 16: 8, 10: 9 }, QUADRILATERAL),
  ...family('tetrahedra', 3, 4, { 4: 4, 11: 10 }, TETRAHEDRON),
  ...family('hexahedra', 3, 8, { 5: 8, 17: 20, 12: 27 }, HEXAHEDRON),
  ...family('prisms', 3, 6, { 6: 6, 18: 15, 13: 18 }),
  ...family('pyramids', 3, 5, { 7: 5, 19: 13, 14: 14 }),
]);

/** Gmsh goes round a box's base, where the reference cell has the first axis fastest. */
const BOX_CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];

/** For each node of the reference cell's lattice, its place in Gmsh's complete element. */
export function latticeOrder({ dim, corners, size, between = [] }: ElementType): number[] {
  const reference = ReferenceCell.of(dim, corners === dim + 1);
  const order = size > corners ? 2 : 1;
  const places = between.map((ends) => {
    const vertices = [...ends].map(
      (end) => reference.vertices[reference.simplex ? Number(end) : BOX_CORNERS[Number(end)]],
    );
    return [0, 1, 2].map((i) => vertices.reduce((sum, v) => sum + v[i], 0) / vertices.length).join();
  });
  return reference.lattice(order).map((index) => places.indexOf(index.map((i) => i / order).join()));
}
