// Divides a curved polygon into bands, each ruled between a lower and an upper curve. Unlike fans,
// they are hardly sheared where the polygon is long and thin.

import { derivative, product, signChanges } from '../bernstein.js';
import { type Bezier, segment } from './bezier.js';
import type { CurvedPolygon } from './clip.js';
import { positiveFans } from './fans.js';

/** The points (1 − t)·lower(s) + t·upper(s). The map keeps the plane's orientation. */
export interface Band {
  readonly lower: Bezier;
  readonly upper: Bezier;
}

/** In parts that each run one way along x. */
function monotoneParts(curve: Bezier, noise: number): Bezier[] {
  const { wx, w } = curve;
  const other = product(wx, derivative(w));
  const slope = product(derivative(wx), w).map((own, j) => own - other[j]);
  const stops = [0, ...signChanges(slope, noise), 1];
  return stops.slice(1).map((to, k) => curve.part(stops[k], to));
}

/** The part of a curve that runs to the right, between two values of x. */
function between(curve: Bezier, from: number, to: number, noise: number): Bezier {
  const parameterAt = (x: number, end: number): number =>
    signChanges(
      curve.wx.map((own, j) => own - x * curve.w[j]),
      noise,
    )[0] ?? end;
  return curve.part(parameterAt(from, 0), parameterAt(to, 1));
}

const STATIONS = [0, 0.02, 0.1, 0.25, 0.4, 0.6, 0.75, 0.9, 0.98, 1];

function folds({ lower, upper }: Band, noise: number): boolean {
  return STATIONS.some((s) => {
    const [[x0, y0], [x1, y1]] = [lower.at(s), upper.at(s)];
    return [lower, upper].some((curve) => {
      const [dx, dy] = curve.tangentAt(s);
      return dx * (y1 - y0) - dy * (x1 - x0) < -noise * Math.hypot(dx, dy);
    });
  });
}

/** A fan is a band whose upper curve is a point. */
function fansOf(polygon: CurvedPolygon, noise: number): Band[] {
  return positiveFans(polygon, noise).flatMap(({ seed, edges }) =>
    edges.map((lower) => ({ lower, upper: segment(seed, seed) })),
  );
}

function unfolded(band: Band, noise: number): Band[] {
  if (!folds(band, noise)) return [band];
  const { lower, upper } = band;
  const loop = [
    lower,
    segment(lower.end, upper.end),
    upper.reversed(),
    segment(upper.start, lower.start),
  ];
  return fansOf({ loops: [loop.filter(({ size }) => size > noise)] }, noise);
}

/** A sweep along x. `undefined` if the curves above a point do not enter and leave in turn. */
function sweep({ loops }: CurvedPolygon, noise: number): Band[] | undefined {
  const graphs = loops
    .flat()
    .flatMap((curve) => monotoneParts(curve, noise))
    .filter(({ start, end }) => Math.abs(end[0] - start[0]) > noise)
    .map((curve) => {
      const isLower = curve.end[0] > curve.start[0];
      return { isLower, curve: isLower ? curve : curve.reversed() };
    });
  const stops = graphs
    .flatMap(({ curve }) => [curve.start[0], curve.end[0]])
    .sort((a, b) => a - b)
    .filter((x, k, all) => k === 0 || x - all[k - 1] > noise);
  const ranges: { lower: Bezier; upper: Bezier; from: number; to: number }[] = [];
  for (let k = 1; k < stops.length; k++) {
    const [from, to] = [stops[k - 1], stops[k]];
    const middle = (from + to) / 2;
    const crossed = graphs
      .filter(({ curve }) => curve.start[0] < middle && middle < curve.end[0])
      .map((graph) => ({ ...graph, y: between(graph.curve, middle, Infinity, 0).start[1] }))
      .sort((a, b) => a.y - b.y);
    if (crossed.length % 2 === 1 || crossed.some(({ isLower }, i) => isLower !== (i % 2 === 0)))
      return undefined;
    for (let i = 0; i < crossed.length; i += 2) {
      const [lower, upper] = [crossed[i].curve, crossed[i + 1].curve];
      const before = ranges.find(
        (own) => own.lower === lower && own.upper === upper && own.to === from,
      );
      if (before) before.to = to;
      else ranges.push({ lower, upper, from, to });
    }
  }
  return ranges.flatMap(({ lower, upper, from, to }) =>
    unfolded(
      { lower: between(lower, from, to, noise), upper: between(upper, from, to, noise) },
      noise,
    ),
  );
}

/** By a sweep along x or along y, whichever gives fewer. Lengths within `noise` are rounding. */
export function bandsOf(polygon: CurvedPolygon, noise: number): Band[] {
  const turned = (curve: Bezier, sign: number): Bezier =>
    curve.mapped(([x, y]) => [sign * y, -sign * x]);
  const alongY = sweep(
    { loops: polygon.loops.map((loop) => loop.map((curve) => turned(curve, 1))) },
    noise,
  )?.map(({ lower, upper }) => ({ lower: turned(lower, -1), upper: turned(upper, -1) }));
  const [best] = [sweep(polygon, noise), alongY]
    .filter((own) => own !== undefined)
    .sort((a, b) => a.length - b.length);
  return best ?? fansOf(polygon, noise);
}
