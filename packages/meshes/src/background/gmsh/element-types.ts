// Gmsh's element types and the order of their nodes. In this folder "element" has Gmsh's meaning: a
// cell, a facet, an edge or a point of the file. The corners come first, and then the nodes within
// each edge, within each face and within the cell. Those within a face or a cell are ordered as a
// smaller element of the same kind.

import { ReferenceCell, type Vector } from '@cutfem/quadrature';

export interface CellKind {
  readonly reference: ReferenceCell;
  readonly corners: readonly Vector[];
  readonly edges: readonly (readonly number[])[];
  /** The corners of each face. The list is empty in 2D. */
  readonly faces: readonly (readonly number[])[];
}

export interface ElementType {
  /** What messages call elements of this type, in the plural. */
  readonly name: string;
  readonly dim: number;
  readonly corners: number;
  readonly order: number;
  /** The number of nodes. A serendipity element has none but on its edges. */
  readonly size: number;
  /** Absent for a type that can be no cell. */
  readonly kind?: CellKind;
}

function cellKind(dim: number, corners: string, edges: string, faces = ''): CellKind {
  const digits = (text: string): number[][] =>
    (text.match(/\d+/g) ?? []).map((word) => [...word].map(Number));
  return {
    reference: ReferenceCell.of(dim, digits(corners).length === dim + 1),
    corners: digits(corners),
    edges: digits(edges),
    faces: digits(faces),
  };
}

const TRIANGLE = cellKind(2, '000 100 010', '01 12 20');
const QUADRILATERAL = cellKind(2, '000 100 110 010', '01 12 23 30');
const TETRAHEDRON = cellKind(3, '000 100 010 001', '01 12 20 30 32 31', '021 013 032 312');
const HEXAHEDRON = cellKind(
  3,
  '000 100 110 010 001 101 111 011',
  '01 03 04 12 15 23 26 37 45 47 56 67',
  '0321 0154 0473 1265 2376 4567',
);

/** The nodes of a complete element, given its corners as whole numbers that are `order` steps apart. */
function nodesOf(kind: CellKind, corners: readonly Vector[], order: number): Vector[] {
  if (order <= 0) return order === 0 ? [corners[0]] : [];
  const stepped = (from: Vector, towards: readonly Vector[], steps: number): Vector =>
    from.map((x, i) => towards.reduce((sum, to) => sum + (steps * (to[i] - x)) / order, x));
  const within = (own: CellKind, ends: readonly Vector[]): Vector[] => {
    const inset = ends.map((end, v) => {
      const adjacent = own.edges.flatMap(([a, b]) => (a === v ? b : b === v ? a : []));
      const towards = adjacent.map((w) => ends[w]);
      return stepped(end, towards, 1);
    });
    return nodesOf(own, inset, order - (own.reference.simplex ? ends.length : 2));
  };
  const onEdges = kind.edges.flatMap(([a, b]) =>
    Array.from({ length: order - 1 }, (_, k) => stepped(corners[a], [corners[b]], k + 1)),
  );
  const onFaces = kind.faces.flatMap((face) => {
    const ends = face.map((v) => corners[v]);
    return within(face.length === 3 ? TRIANGLE : QUADRILATERAL, ends);
  });
  return [...corners, ...onEdges, ...onFaces, ...within(kind, corners)];
}

/** For each node of the reference cell's lattice, its place in Gmsh's complete element. */
export function latticeOrder(kind: CellKind, order: number): number[] {
  const corners = kind.corners.map((corner) => corner.map((x) => x * order));
  const places = nodesOf(kind, corners, order).map((node) => node.join());
  return kind.reference.lattice(order).map((index) => places.indexOf(index.join()));
}

/** A type's number, order and size. */
type Row = readonly [number, number, number];

function family(
  name: string,
  [dim, corners]: readonly [number, number],
  rows: readonly Row[],
  kind?: CellKind,
): [number, ElementType][] {
  return rows.map(([number, order, size]) => [
    number,
    { name: `${size}-node ${name}`, dim, corners, order, size, kind },
  ]);
}

/**
 * The element types of one kind of cell. `numbers` are Gmsh's numbers for the complete types, from
 * order 1 upwards.
 */
function cells(
  name: string,
  kind: CellKind,
  numbers: readonly number[],
  serendipity?: number,
): [number, ElementType][] {
  const { reference, corners, edges } = kind;
  const rows = numbers.map((number, k): Row => [number, k + 1, reference.lattice(k + 1).length]);
  if (serendipity) rows.push([serendipity, 2, corners.length + edges.length]);
  return family(name, [reference.dim, corners.length], rows, kind);
}

const LINES = [1, 8, 26, 27, 28].map((number, k): Row => [number, k + 1, k + 2]);
const PRISMS = [6, 18, 13].map((number, k): Row => [number, k ? 2 : 1, [6, 15, 18][k]]);
const PYRAMIDS = [7, 19, 14].map((number, k): Row => [number, k ? 2 : 1, [5, 13, 14][k]]);

/**
 * The element types by Gmsh's number. Prisms and pyramids are listed only so that they can be
 * refused by name.
 */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map([
  ...family('points', [0, 1], [[15, 1, 1]]),
  ...family('lines', [1, 2], LINES),
  ...cells('triangles', TRIANGLE, [2, 9, 21, 23, 25]),
  ...cells('quadrilaterals', QUADRILATERAL, [3, 10, 36, 37, 38], 16),
  ...cells('tetrahedra', TETRAHEDRON, [4, 11, 29, 30, 31]),
  ...cells('hexahedra', HEXAHEDRON, [5, 12, 92, 93, 94], 17),
  ...family('prisms', [3, 6], PRISMS),
  ...family('pyramids', [3, 5], PYRAMIDS),
]);
