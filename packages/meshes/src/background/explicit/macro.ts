// Simplices split at an inner point and at a point of each face, into 6 triangles (Powell and Sabin)
// or 12 tetrahedra (Worsey and Farin). A face's point is in line with the inner points on both sides.

import { InputError } from '@cutfem/expressions';
import { between, Cell, difference, type Vector } from '@cutfem/quadrature';
import type { Mesh } from '../mesh.js';
import { AffineMesh } from './affine.js';
import { CellBoxes } from './boxes.js';
import { Topology } from './topology.js';

/** A simplex before it is split. Its face i lies opposite its vertex i. */
export interface MacroCell {
  /** The numbers of its vertices, and of its faces' points, among the points of the split mesh. */
  readonly vertices: readonly number[];
  readonly facePoints: readonly number[];
  /** The macro cell across each face, or −1. */
  readonly neighbours: readonly number[];
  /** The number of its inner point, and that point's barycentric coordinates. */
  readonly centre: number;
  readonly weights: readonly number[];
  readonly heights: readonly number[];
  readonly diameter: number;
}

const MAX_CELLS = 4e6;
/** A face's point must have barycentric coordinates above this, or some small cells would be flat. */
const MARGIN = 0.02;

/**
 * For each small cell, a permutation of the macro cell's vertices. The small cell has all of them
 * but the first and the last, and lies on the face opposite the last.
 */
function vertexOrders(dim: number): number[][] {
  const all = Array.from({ length: dim + 1 }, (_, v) => v);
  return all.flatMap((last) =>
    all
      .filter((first) => first !== last)
      .map((first) => [first, ...all.filter((v) => v !== first && v !== last), last]),
  );
}

/** Small cell `k` of macro cell `m` has the number `m·orders.length + k`. Its vertex 0 is the inner point, and 1 the face's. */
export class MacroMesh extends AffineMesh {
  readonly orders: readonly (readonly number[])[];

  /** @internal Use {@link splitSimplices}. */
  constructor(
    readonly macroCells: readonly MacroCell[],
    readonly points: readonly Vector[],
    namesOf: (macro: number, face: number) => readonly string[],
    names: readonly string[],
  ) {
    const dim = macroCells[0].vertices.length - 1;
    const orders = vertexOrders(dim);
    const parts = new Map(names.map((name): [string, number[][]] => [name, []]));
    const cells = macroCells.flatMap(({ vertices, facePoints, centre }, m) =>
      orders.map((order) => {
        const outer = [facePoints[order[dim]], ...order.slice(1, dim).map((v) => vertices[v])];
        for (const name of namesOf(m, order[dim])) parts.get(name)?.push(outer);
        return [centre, ...outer];
      }),
    );
    const topology = new Topology({ vertices: points.map((point) => point.slice(0, dim)), cells });
    const named = names.length > 0 ? Object.fromEntries(parts) : undefined;
    super(topology, new CellBoxes(topology), named, undefined);
    this.orders = orders;
  }

  macroOf(cell: number): number {
    return Math.floor(cell / this.orders.length);
  }
}

function barycentric(cell: Cell, point: Vector): number[] {
  const [a, b, c] = cell.pullBack(point);
  return [1 - a - b - c, a, b, c].slice(0, cell.reference.dim + 1);
}

function combine(cell: Cell, weights: readonly number[]): Vector {
  // Offsets from one vertex keep the points of a wall exactly on it.
  const base = cell.vertex(weights.findIndex((weight) => weight > 0));
  return base.map((x, i) =>
    weights.reduce((sum, weight, v) => sum + weight * (cell.vertices[3 * v + i] - x), x),
  );
}

function heightsOf(cell: Cell): number[] {
  return cell.reference.faces.map((_, face) => cell.jacobian / cell.faceGeometry(face).scale);
}

function diameterOf(cell: Cell): number {
  const corners = cell.reference.vertices.map((_, v) => cell.vertex(v));
  return Math.max(...corners.flatMap((a) => corners.map((b) => Math.hypot(...difference(a, b)))));
}

/**
 * Splits at one kind of inner point. With barycentres, it returns `undefined` if the line between
 * two of them passes outside their common face or too near its edge.
 */
function splitAt(
  mesh: Mesh,
  members: readonly number[],
  kind: 'barycentre' | 'incentre',
): { macroCells: MacroCell[]; points: Vector[] } | undefined {
  const { dim, reference } = mesh;
  const cell = new Cell(reference);
  const numbers = new Int32Array(dim + 1);
  const macroOf = new Map(members.map((own, m) => [own, m]));
  const pointOf = new Map<number, number>();
  const points: Vector[] = [];
  const macroCells: MacroCell[] = [];
  for (const [m, own] of members.entries()) {
    mesh.load(own, cell);
    mesh.verticesOf(own, numbers);
    const heights = heightsOf(cell);
    const shares = heights.map((height) => (kind === 'incentre' ? 1 / height : 1));
    const total = shares.reduce((a, b) => a + b);
    const weights = shares.map((share) => share / total);
    const centre = points.push(combine(cell, weights)) - 1;
    const vertices = Array.from(numbers, (number, v) => {
      if (!pointOf.has(number)) pointOf.set(number, points.push(cell.vertex(v)) - 1);
      return pointOf.get(number) as number;
    });
    const neighbours = vertices.map((_, face) => macroOf.get(mesh.neighbour(own, face)) ?? -1);
    const facePoints: number[] = [];
    for (const [face, next] of neighbours.entries()) {
      if (next < 0 || next > m) {
        // The point starts at the face's centroid. If a later cell shares the face, that cell moves
        // it into line with the two inner points.
        const middle = vertices.map((_, v) => (v === face ? 0 : 1 / dim));
        facePoints.push(points.push(combine(cell, middle)) - 1);
        continue;
      }
      const other = macroCells[next];
      const far = points[other.centre];
      const t = weights[face] / (weights[face] - barycentric(cell, far)[face]);
      const crossing = between(points[centre], far, t);
      const isNearEdge = barycentric(cell, crossing).some((b, v) => v !== face && b < MARGIN);
      if (kind === 'barycentre' && isNearEdge) return undefined;
      facePoints.push(other.facePoints[other.neighbours.indexOf(m)]);
      points[facePoints[face]] = crossing;
    }
    const diameter = diameterOf(cell);
    macroCells.push({ vertices, facePoints, neighbours, centre, weights, heights, diameter });
  }
  return { macroCells, points };
}

/**
 * Splits some cells of a mesh of straight simplices. The inner points are the barycentres, or on a
 * mesh too distorted for those the incentres, whose lines always meet the faces.
 */
export function splitSimplices(mesh: Mesh, members: readonly number[]): MacroMesh {
  const { dim, reference, map, wallParts } = mesh;
  if (!reference.simplex || map)
    throw new InputError('Only straight triangles and tetrahedra, with no map, can be split.');
  const most = Math.floor(MAX_CELLS / (dim * (dim + 1)));
  if (members.length > most)
    throw new InputError(
      `The mesh is too large for memory: it has ${members.length} cells to split, and the limit is ${most}.`,
    );
  const split = splitAt(mesh, members, 'barycentre') ?? splitAt(mesh, members, 'incentre');
  const { macroCells, points } = split as NonNullable<typeof split>;
  const namesOf = (m: number, face: number): readonly string[] =>
    wallParts?.names[wallParts.partOf(members[m], face)] ?? [];
  return new MacroMesh(macroCells, points, namesOf, wallParts?.names.flat() ?? []);
}
