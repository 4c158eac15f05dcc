// Divides a curved polygon into fans whose seeds see all of their edges, so that none folds over.

import { OFF_CENTRE } from '../bernstein.js';
import type { Point } from '../shape.js';
import type { Bezier } from './bezier.js';
import { newCurveJet } from './bezier.js';
import { type CurvedPolygon, clip } from './clip.js';
import { loopArea, Outline } from './outline.js';

/** The least and the greatest height of a curve's tangents over a seed. It is seen from the left where they are positive. */
function heightsOver(curve: Bezier, [x0, y0]: Point): [number, number] {
  const steps = curve.degree === 1 ? 0 : 4 * curve.degree;
  const jet = newCurveJet();
  const heights = Array.from({ length: steps + 1 }, (_, k) => {
    curve.evaluate(k / (steps || 1), jet);
    return ((jet[0] - x0) * jet[3] - (jet[1] - y0) * jet[2]) / (Math.hypot(jet[2], jet[3]) || 1);
  });
  return [Math.min(...heights), Math.max(...heights)];
}

/** The edges that a fan from a seed needs: a straight one through it has no area. */
export function fanEdges(edges: readonly Bezier[], seed: Point, noise: number): Bezier[] {
  return edges.filter((edge) =>
    heightsOver(edge, seed).some((height) => Math.abs(height) > noise / 4),
  );
}

export interface Fan {
  readonly seed: Point;
  readonly edges: readonly Bezier[];
}

/** Past this many halvings a fan is taken with its signs. It is still exact, but its points may leave the region. */
const MAX_DEPTH = 14;
const HAIRLINE_DEPTH = 3;
const MAX_SEEDS = 8;

/** Whether it is so much thinner than it is bent that positive fans would be needed by the hundred. */
function isHairline(loops: CurvedPolygon['loops']): boolean {
  const area = loops.reduce((sum, loop) => sum + loopArea(loop), 0);
  return loops[0].some((edge) => area < 2e-3 * edge.bulge * edge.size);
}

/** The vertices at which most edges drop out come first, and the middle of them all last. */
function seedsOf(loop: readonly Bezier[]): Point[] {
  const straight = (k: number): number =>
    Number(loop[k].degree === 1) + Number(loop.at(k - 1)?.degree === 1);
  const vertices = [...loop.keys()]
    .sort((a, b) => straight(b) - straight(a))
    .map((k) => loop[k].start);
  const middles = loop.map((edge) => edge.at(0.5));
  const middle = [0, 1].map(
    (axis) => middles.reduce((sum, point) => sum + point[axis], 0) / loop.length,
  );
  return [...vertices.slice(0, MAX_SEEDS), middle];
}

/** With `mayFold`, a hairline gets a few signed fans. That suits an area, but not a face, whose normals would turn over. */
export function positiveFans(
  { loops }: CurvedPolygon,
  noise: number,
  mayFold = false,
  depth = 0,
): Fan[] {
  const edges = loops.flat();
  const seeds = seedsOf(loops[0]);
  const seesAll = (seed: Point): boolean =>
    edges.every((edge) => heightsOver(edge, seed)[0] >= -4 * noise);
  const isLast = (): boolean =>
    depth >= MAX_DEPTH || (mayFold && depth >= HAIRLINE_DEPTH && isHairline(loops));
  const seed = (loops.length === 1 && seeds.find(seesAll)) || (isLast() && seeds[0]);
  if (seed) return [{ seed, edges: fanEdges(edges, seed, noise) }];

  const outline = new Outline(loops);
  const [x0, y0, x1, y1] = outline.bounds;
  const margin = Math.max(x1 - x0, y1 - y0);
  const whole = [x0 - margin, y0 - margin, x1 + margin, y1 + margin];
  const axis = x1 - x0 >= y1 - y0 ? 0 : 1;
  const middle = outline.bounds[axis] + OFF_CENTRE * margin;
  return [whole.with(2 + axis, middle), whole.with(axis, middle)].flatMap(([a, b, c, d]) => {
    const corners = [
      [a, b],
      [c, b],
      [c, d],
      [a, d],
    ];
    return clip(outline, corners, noise).polygons.flatMap((half) =>
      positiveFans(half, noise, mayFold, depth + 1),
    );
  });
}
