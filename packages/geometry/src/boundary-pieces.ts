// A coarse view of a region's or a solid's boundary: where its curves or patches lie, and which way they face.

import { Composite } from './composite.js';
import { Region } from './curves/region.js';
import type { Point, Shape } from './shape.js';
import { newJet } from './solids/sheet.js';
import { Solid } from './solids/solid.js';
import { cross, length, unit } from './solids/vectors.js';

/** One curve or patch. Its points and vectors have three coordinates, also in the plane. */
export interface BoundaryPiece {
  /** Its middle, and the outward normal there. */
  readonly point: Point;
  readonly normal: Point;
  /** About its length or area. */
  readonly size: number;
  /** The control points, which enclose it. */
  readonly hull: readonly Point[];
}

/** The pieces of a shape's explicit boundary. A level set has none. */
export function boundaryPiecesOf(shape: Shape): BoundaryPiece[] {
  if (shape instanceof Composite) return boundaryPiecesOf(shape.body);
  const jet = newJet();
  if (shape instanceof Region)
    return shape.outline.loops.flat().map((curve) => {
      curve.evaluate(0.5, jet);
      const across = [jet[3], -jet[2], 0];
      const hull = curve.points.map(([x, y]) => [x, y, 0]);
      return { point: [jet[0], jet[1], 0], normal: unit(across), size: length(across), hull };
    });
  return (shape instanceof Solid ? shape.shell.patches : []).map((patch) => {
    patch.evaluate(0.5, 0.5, jet);
    const across = cross(jet.slice(3, 6), jet.slice(6));
    return {
      point: jet.slice(0, 3),
      normal: unit(across),
      size: length(across),
      hull: patch.points,
    };
  });
}
