import { InputError } from '@cutfem/expressions';
import {
  Bezier,
  checkWeights,
  distance,
  extract,
  MAX_CURVE_DEGREE,
  nurbs,
  type Point,
  spansOf,
} from '@cutfem/geometry';
import { checkCount, MAX_CURVES } from '../planar/curves.js';
import type { DxfRecord } from './groups.js';

/** Thomas's algorithm. A row holds its three entries and its right side. */
function solveTridiagonal(rows: readonly number[][]): number[] {
  const reduced: number[][] = [];
  for (const [below, middle, above, right] of rows) {
    const [ratio, value] = reduced.at(-1) ?? [0, 0];
    const pivot = middle - below * ratio;
    reduced.push([above / pivot, (right - below * value) / pivot]);
  }
  const x = reduced.map(([, value]) => value);
  for (let k = x.length - 2; k >= 0; k--) x[k] -= reduced[k][0] * x[k + 1];
  return x;
}

/** The derivatives of a C² cubic spline at its knots. An end without one has no curvature. */
function slopesOf(values: number[], steps: number[], first?: number, last?: number): number[] {
  const chord = (k: number): number => (values[k + 1] - values[k]) / steps[k];
  const rows = values.map((_, k) => {
    if (k === 0) return first === undefined ? [0, 2, 1, 3 * chord(0)] : [0, 1, 0, first];
    if (k === steps.length)
      return last === undefined ? [1, 2, 0, 3 * chord(k - 1)] : [0, 1, 0, last];
    const [before, after] = [steps[k - 1], steps[k]];
    return [after, 2 * (before + after), before, 3 * (after * chord(k - 1) + before * chord(k))];
  });
  return solveTridiagonal(rows);
}

/** The derivative at both ends that makes the curvature continuous where the spline closes. */
function periodicSlope(values: number[], steps: number[]): number {
  const n = steps.length;
  const jump = (slope: number): number => {
    const slopes = slopesOf(values, steps, slope, slope);
    const ahead = (3 * (values[1] - values[0])) / steps[0] - 2 * slope - slopes[1];
    const behind = (3 * (values[n] - values[n - 1])) / steps[n - 1] - 2 * slope - slopes[n - 1];
    return ahead / steps[0] + behind / steps[n - 1];
  };
  return jump(0) / (jump(0) - jump(1));
}

/** As AutoCAD draws it: a cubic whose parameter is the length along the chords, with unit tangents at its ends. */
function throughFitPoints(entity: DxfRecord, isClosed: boolean): Bezier[] {
  const given = entity.points(11);
  if (isClosed && given.length > 0) given.push(given[0]);
  const total = given.reduce((sum, point, k) => sum + distance(point, given[k - 1] ?? point), 0);
  const points = given.filter(
    (point, k) => k === 0 || distance(point, given[k - 1]) > 1e-12 * total,
  );
  if (points.length < 2) throw new InputError('It has neither control points nor two fit points.');
  const steps = points.slice(1).map((point, k) => distance(point, points[k]));
  const [first, last] = [12, 13].map((code) => {
    const tangent: Point = entity.points(code)[0] ?? [0, 0];
    const length = Math.hypot(...tangent);
    return length > 0 ? tangent.map((entry) => entry / length) : undefined;
  });
  const slopes = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const around = isClosed ? ((first ?? last)?.[axis] ?? periodicSlope(values, steps)) : undefined;
    return slopesOf(values, steps, first?.[axis] ?? around, last?.[axis] ?? around);
  });
  const handle = (k: number, step: number): Point =>
    points[k].map((x, axis) => x + (slopes[axis][k] * step) / 3);
  return steps.map((step, k) =>
    Bezier.through([points[k], handle(k, step), handle(k + 1, -step), points[k + 1]]),
  );
}

/** Unlike `nurbs`, this takes knots of any multiplicity, which programs write at corners. */
function piecesOf(points: Point[], weights: number[], knots: number[], degree: number): Bezier[] {
  if (knots.length !== points.length + degree + 1)
    throw new InputError(
      `${points.length} points at degree ${degree} need ${points.length + degree + 1} knots, not ${knots.length}.`,
    );
  const span = knots[knots.length - 1] - knots[0];
  if (!(span > 0) || knots.some((knot, k) => knot < knots[k - 1] - 1e-9 * span))
    throw new InputError('Its knots must increase.');
  for (let k = 1; k < knots.length; k++)
    if (knots[k] < knots[k - 1] + 1e-13 * span) knots[k] = knots[k - 1];
  checkWeights(weights, points.length);
  const { wx, wy } = Bezier.through(points, weights);
  return spansOf(knots, degree).map((own) => {
    const [x, y, w] = [wx, wy, weights].map((c) =>
      extract(knots, own, c.slice(own.first, own.first + degree + 1)),
    );
    return new Bezier(x, y, w);
  });
}

export function splineOf(entity: DxfRecord): readonly Bezier[] {
  const isClosed = (entity.number(70, 0) & 3) !== 0;
  let points: Point[] = entity.points(10);
  checkCount(points.length + entity.points(11).length, MAX_CURVES, 'curves');
  if (points.length === 0) return throughFitPoints(entity, isClosed);
  const degree = entity.number(71, 3);
  if (!Number.isInteger(degree) || degree < 1 || degree > MAX_CURVE_DEGREE)
    throw new InputError(`Its degree is ${degree}, but must be from 1 to ${MAX_CURVE_DEGREE}.`);
  checkCount(
    points.length * Math.max(1, (degree / 5) ** 3),
    MAX_CURVES,
    'curves, weighed by degree',
  );
  let knots = entity.numbers(40);
  let weights = entity.numbers(41);
  if (weights.length === 0) weights = points.map(() => 1);
  const count = points.length;
  if (isClosed && count > 1 && (knots.length === 0 || knots.length === count + 1)) {
    // One period is given, and the points and knots must go on round.
    const period = knots.length > 0 ? knots : Array.from({ length: count + 1 }, (_, k) => k);
    const knotAt = (k: number): number =>
      period[((k % count) + count) % count] + Math.floor(k / count) * (period[count] - period[0]);
    knots = Array.from({ length: count + 2 * degree + 1 }, (_, k) => knotAt(k - degree));
  }
  if (isClosed && knots.length === count + 2 * degree + 1) {
    const wrapped = <T>(list: T[]): T[] =>
      Array.from({ length: count + degree }, (_, k) => list[k % count]);
    [points, weights] = [wrapped(points), wrapped(weights)];
  }
  if (knots.length === 0)
    return nurbs({ points, weights, degree: Math.min(degree, count - 1) }).pieces;
  return piecesOf(points, weights, knots, degree);
}
