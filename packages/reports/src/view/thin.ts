// Fewer simplices, by Rossignac and Borrel's clustering of vertices: the points in one box of a
// lattice become one of them, and the simplices that collapse are left out.

import type { Drawing } from '../data.js';
import { extent } from '../numbers.js';

/** Along an axis, so that a box's number is exact. */
const MAX_BOXES = 2 ** 16;

/** The mean length of the simplices' first edges. */
function edgeLength({ dim, spaceDim = dim, points, simplices }: Drawing): number {
  let sum = 0;
  for (let at = 0; at < simplices.length; at += dim + 1) {
    const [a, b] = [spaceDim * simplices[at], spaceDim * simplices[at + 1]];
    let square = 0;
    for (let i = 0; i < spaceDim; i++) square += (points[a + i] - points[b + i]) ** 2;
    sum += Math.sqrt(square);
  }
  return (sum * (dim + 1)) / simplices.length;
}

/** Numbers the boxes of a lattice round a drawing. */
function lattice(drawing: Drawing, side: number): (points: Float64Array, point: number) => number {
  const { dim, spaceDim = dim } = drawing;
  const ranges = Array.from({ length: spaceDim }, (_, i) => extent(drawing.points, i, spaceDim));
  const step = Math.max(side, ...ranges.map(([low, high]) => (high - low) / (MAX_BOXES - 2)));
  return (points, point) => {
    let box = 0;
    for (let i = 0; i < spaceDim; i++)
      box = MAX_BOXES * box + Math.round((points[spaceDim * point + i] - ranges[i][0]) / step);
    return box;
  };
}

/** Which of six ways a point's normal looks. Those of one box stay apart, so that edges stay sharp. */
function facing({ normals, spaceDim }: Drawing, point: number): number {
  if (!normals || spaceDim !== 3) return 0;
  let axis = 0;
  for (let i = 1; i < 3; i++)
    if (Math.abs(normals[3 * point + i]) > Math.abs(normals[3 * point + axis])) axis = i;
  return 2 * axis + Number(normals[3 * point + axis] < 0);
}

type Source = readonly [drawing: Drawing, point: number];

function gathered(
  sources: readonly Source[],
  stride: number,
  arrayOf: (drawing: Drawing) => Float64Array,
): Float64Array {
  const result = new Float64Array(stride * sources.length);
  for (const [k, [drawing, point]] of sources.entries())
    result.set(arrayOf(drawing).subarray(stride * point, stride * (point + 1)), stride * k);
  return result;
}

function clustered(drawing: Drawing, side: number, boundary: Drawing | undefined): Drawing {
  const { dim, spaceDim = dim, points, simplices, normals, parts } = drawing;
  const boxOf = lattice(drawing, side);
  const standIns = new Map<number, Source>();
  for (const own of boundary ? [boundary, drawing] : [drawing]) {
    for (let point = 0; point < own.points.length / spaceDim; point++) {
      const box = boxOf(own.points, point);
      if (!standIns.has(box)) standIns.set(box, [own, point]);
    }
  }

  const boxes = new Float64Array(points.length / spaceDim).map((_, k) => boxOf(points, k));
  const numbers = new Map<number, number>();
  const [places, samples, corners, kept]: [Source[], Source[], number[], number[]] = [
    [],
    [],
    [],
    [],
  ];
  const collapses = (first: number): boolean => {
    for (let a = first; a < first + dim; a++) {
      for (let b = a + 1; b <= first + dim; b++)
        if (boxes[simplices[a]] === boxes[simplices[b]]) return true;
    }
    return false;
  };
  for (let first = 0; first < simplices.length; first += dim + 1) {
    if (collapses(first)) continue;
    kept.push(first / (dim + 1));
    for (const point of simplices.subarray(first, first + dim + 1)) {
      const key = 6 * boxes[point] + facing(drawing, point);
      if (!numbers.has(key)) {
        const place = standIns.get(boxes[point]) as Source;
        numbers.set(key, places.push(place) - 1);
        samples.push(normals ? [drawing, point] : place);
      }
      corners.push(numbers.get(key) as number);
    }
  }
  return {
    dim,
    spaceDim,
    yDown: drawing.yDown,
    points: gathered(places, spaceDim, (own) => own.points),
    simplices: Int32Array.from(corners),
    normals: normals && gathered(samples, spaceDim, () => normals),
    parts: parts && Int32Array.from(kept, (simplex) => parts[simplex]),
    fields: drawing.fields.map((field, k) => ({
      ...field,
      values: gathered(samples, field.components, (own) => own.fields[k].values),
    })),
  };
}

/** The drawing with at most `limit` simplices. Where it can, it keeps the points of its `boundary`, which has the same fields. */
export function thinned(drawing: Drawing, limit: number, boundary?: Drawing): Drawing {
  const excess = ({ simplices, dim }: Drawing): number => simplices.length / (dim + 1) / limit;
  if (excess(drawing) <= 1) return drawing;
  let [result, side] = [drawing, edgeLength(drawing) || Number.MIN_VALUE];
  while (excess(result) > 1) {
    side *= 1.1 * excess(result) ** (1 / drawing.dim);
    result = clustered(drawing, side, boundary);
  }
  return result;
}
