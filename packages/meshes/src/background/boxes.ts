// Boxes in space round a mesh's cells, on which interval arithmetic can bound a formula.

import { memoisedWeakly } from '@cutfem/expressions';
import { Cell, type Cutter, mapPoint } from '@cutfem/quadrature';
import type { Mesh } from './mesh.js';
import { boxInSpace } from './turning.js';

type Corners = [low: Float64Array, high: Float64Array];

/** A mapped cell is sampled, and may bulge between the samples by this share of its size. */
const BULGE = 0.05;

function cornersOf(mesh: Mesh, index: number, cell: Cell): Corners {
  const [low, high] = [new Float64Array(3), new Float64Array(3)];
  mesh.load(index, cell);
  const { map, reference } = mesh;
  if (!map) {
    cell.boundingBox(low, high);
    return [low, high];
  }
  const points = reference.vertices.flatMap((from, v) =>
    reference.vertices.slice(v).map((to) => {
      const middle = from.map((t, i) => (t + to[i]) / 2);
      return map.jetAt(mapPoint(cell.frame, middle), cell.centre)[0];
    }),
  );
  for (let i = 0; i < 3; i++) {
    const own = points.map((point) => point[i]);
    const [least, most] = [Math.min(...own), Math.max(...own)];
    [low[i], high[i]] = [least - BULGE * (most - least), most + BULGE * (most - least)];
  }
  return [low, high];
}

const mappedCorners = memoisedWeakly((mesh: Mesh): Corners[] => {
  const cell = new Cell(mesh.reference);
  return Array.from({ length: mesh.cellCount }, (_, index) => cornersOf(mesh, index, cell));
});

/** A box in space that holds a whole mesh. */
export function boxOfMesh(mesh: Mesh): Corners {
  const end = (k: number): Float64Array => new Float64Array(3).map((_, i) => mesh.box[i]?.[k] ?? 0);
  if (!mesh.map) return mesh.axes ? boxInSpace(mesh.axes, end(0), end(1)) : [end(0), end(1)];
  return mappedCorners(mesh).reduce(([low, high], [from, to]) => [
    low.map((x, i) => Math.min(x, from[i])),
    high.map((x, i) => Math.max(x, to[i])),
  ]);
}

/**
 * The cells whose boxes pass a test. It is put to blocks of cells first, which have no number, and a block that fails is
 * not looked into.
 */
export function cellsWhere(
  mesh: Mesh,
  test: (low: Float64Array, high: Float64Array, cell?: number) => boolean,
): number[] {
  if (mesh.map)
    return mappedCorners(mesh).flatMap(([low, high], index) =>
      test(low, high, index) ? index : [],
    );
  const found: number[] = [];
  const cell = new Cell(mesh.reference);
  const sieve = { within: (low, high) => test(low, high) && sieve } as Cutter;
  mesh.classify(sieve, (index) => {
    if (test(...cornersOf(mesh, index, cell), index)) found.push(index);
  });
  return found;
}
