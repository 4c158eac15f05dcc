// A body with the part beyond a plane cut away, as triangles that carry one scalar.

import type { Drawing } from '../data.js';

/** What is kept has `side * (x[axis] - at) <= 0`. */
export interface Plane {
  readonly axis: number;
  readonly at: number;
  readonly side: 1 | -1;
}

/** A drawing, and a scalar at its points. */
export interface Coloured {
  readonly drawing: Drawing;
  readonly values: Float64Array;
}

/** Gathers polygons whose corners lie on the edges of other drawings. */
class Polygons {
  private readonly points: number[] = [];
  private readonly normals: number[] = [];
  private readonly values: number[] = [];
  private readonly simplices: number[] = [];
  private readonly cells: number[] = [];
  private readonly inCutCell: number[] = [];
  private readonly parts: number[] = [];

  constructor(private readonly plane: Plane) {}

  heightOf({ points }: Drawing, point: number): number {
    const { axis, at, side } = this.plane;
    return side * (points[3 * point + axis] - at);
  }

  /** Adds the point where an edge meets the plane, or a point itself if both ends are that. */
  corner({ drawing, values }: Coloured, from: number, to: number): number {
    const { points, normals, dim } = drawing;
    const height = this.heightOf(drawing, from);
    const t = from === to ? 0 : height / (height - this.heightOf(drawing, to));
    const blend = (own: Float64Array, i: number): number =>
      (1 - t) * own[3 * from + i] + t * own[3 * to + i];
    for (let i = 0; i < 3; i++) {
      const ofPlane = dim === 3 && i === this.plane.axis ? this.plane.side : 0;
      this.points.push(blend(points, i));
      this.normals.push(normals ? blend(normals, i) : ofPlane);
    }
    return this.values.push((1 - t) * values[from] + t * values[to]) - 1;
  }

  /** A convex polygon within one simplex of a drawing. */
  add(corners: readonly number[], drawing: Drawing, simplex: number): void {
    for (let k = 2; k < corners.length; k++) {
      this.simplices.push(corners[0], corners[k - 1], corners[k]);
      this.cells.push(drawing.cells?.[simplex] ?? -1);
      this.inCutCell.push(drawing.inCutCell?.[simplex] ?? 0);
      this.parts.push(drawing.parts?.[simplex] ?? -1);
    }
  }

  finish(hasNormals: boolean): Coloured {
    const drawing = {
      dim: 2,
      spaceDim: 3,
      fields: [],
      points: Float64Array.from(this.points),
      normals: hasNormals ? Float64Array.from(this.normals) : undefined,
      simplices: Int32Array.from(this.simplices),
      cells: Int32Array.from(this.cells),
      inCutCell: Int32Array.from(this.inCutCell),
      parts: Int32Array.from(this.parts),
    };
    return { drawing, values: Float64Array.from(this.values) };
  }
}

function clipSurface(surface: Coloured, into: Polygons): void {
  const { drawing } = surface;
  const { simplices } = drawing;
  const isKept = (point: number): boolean => into.heightOf(drawing, point) <= 0;
  const copies = new Int32Array(surface.values.length).map((_, point) =>
    isKept(point) ? into.corner(surface, point, point) : -1,
  );
  for (let first = 0; first < simplices.length; first += 3) {
    const corners: number[] = [];
    for (let k = 0; k < 3; k++) {
      const [from, to] = [simplices[first + k], simplices[first + ((k + 1) % 3)]];
      if (isKept(from)) corners.push(copies[from]);
      if (isKept(from) !== isKept(to)) corners.push(into.corner(surface, from, to));
    }
    into.add(corners, drawing, first / 3);
  }
}

function cutVolume(volume: Coloured, into: Polygons): void {
  const { drawing } = volume;
  const { simplices } = drawing;
  const isKept = new Uint8Array(volume.values.length).map((_, point) =>
    Number(into.heightOf(drawing, point) <= 0),
  );
  for (let first = 0; first < simplices.length; first += 4) {
    let count = 0;
    for (let k = 0; k < 4; k++) count += isKept[simplices[first + k]];
    if (count === 0 || count === 4) continue;
    const own = [...simplices.subarray(first, first + 4)];
    const [kept, beyond] = [1, 0].map((flag) => own.filter((point) => isKept[point] === flag));
    const corners = kept.flatMap((from) => beyond.map((to) => into.corner(volume, from, to)));
    // Four corners come in the order of a Z.
    into.add(count === 2 ? [0, 1, 3, 2].map((k) => corners[k]) : corners, drawing, first / 4);
  }
}

/** What remains of the surface, closed by the section of the volume if there is one. */
export function sliced(surface: Coloured, volume: Coloured | undefined, plane: Plane): Coloured {
  const polygons = new Polygons(plane);
  clipSurface(surface, polygons);
  if (volume) cutVolume(volume, polygons);
  return polygons.finish(surface.drawing.normals !== undefined);
}
