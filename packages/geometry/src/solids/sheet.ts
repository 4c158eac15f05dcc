import type { Point } from '../shape.js';
import { cross, dot, gap, minus, unit } from './vectors.js';

/** A smooth map from the unit square into space. The cross product of its derivatives points outward. */
export interface Sheet {
  /** Writes the point, and then its derivatives by the two parameters. */
  evaluate(s: number, t: number, out: number[]): void;
}

export const newJet = (): number[] => [-0, 0, 0, 0, 0, 0, 0, 0, 0];

export function pointOn(sheet: Sheet, s: number, t: number): Point {
  const jet = newJet();
  sheet.evaluate(s, t, jet);
  return jet.slice(0, 3);
}

export function normalOn(sheet: Sheet, s: number, t: number): Point {
  const jet = newJet();
  sheet.evaluate(s, t, jet);
  return unit(cross(jet.slice(3, 6), jet.slice(6)));
}

/** The part of a sheet over a rectangle of its parameters. */
export function subsheet(sheet: Sheet, s0: number, s1: number, t0: number, t1: number): Sheet {
  return {
    evaluate(s, t, out) {
      sheet.evaluate(s0 + s * (s1 - s0), t0 + t * (t1 - t0), out);
      for (let k = 3; k < 9; k++) out[k] *= k < 6 ? s1 - s0 : t1 - t0;
    },
  };
}

/** Gauss–Newton steps towards the parameters nearest to a point, kept within `margin` of the square. */
export function descend(sheet: Sheet, point: Point, start: Point, margin = 0): Point {
  const clamp = (x: number): number => Math.min(1 + margin, Math.max(-margin, x));
  const jet = newJet();
  let [s, t] = start;
  for (let i = 0, change = 1; i < 40 && change > 1e-14; i++) {
    sheet.evaluate(s, t, jet);
    const [offset, a, b] = [minus(point, jet), jet.slice(3, 6), jet.slice(6)];
    const [aa, ab, bb, pa, pb] = [dot(a, a), dot(a, b), dot(b, b), dot(offset, a), dot(offset, b)];
    const area = aa * bb - ab * ab;
    let [ds, dt] = [(pa * bb - pb * ab) / area, (pb * aa - pa * ab) / area];
    // Along a side, or where the sheet is a sliver or a point, one parameter moves at a time.
    const isBlocked = clamp(s + ds) !== s + ds || clamp(t + dt) !== t + dt;
    if (!(area > 1e-14 * aa * bb) || isBlocked) {
      const gain = ([x, y]: Point): number =>
        2 * (x * pa + y * pb) - (x * x * aa + 2 * x * y * ab + y * y * bb);
      const [heldS, heldT] = [clamp(s + (ds || 0)) - s, clamp(t + (dt || 0)) - t];
      const steps = [
        ...[0, heldS].map((x) => [x, clamp(t + ((pb - x * ab) / bb || 0)) - t]),
        ...[0, heldT].map((y) => [clamp(s + ((pa - y * ab) / aa || 0)) - s, y]),
      ];
      [ds, dt] = steps.reduce((best, step) => (gain(step) > gain(best) ? step : best));
    }
    [s, t, change] = [s + ds, t + dt, Math.abs(ds) + Math.abs(dt)];
  }
  return [s, t];
}

const STARTS = [0.02, 0.26, 0.5, 0.74, 0.98];

/** The parameters of a sheet's point nearest to a given one. */
export function nearestOnSheet(sheet: Sheet, point: Point): Point {
  let [start, least] = [[0, 0], Infinity];
  for (const s of STARTS) {
    for (const t of STARTS) {
      const own = gap(pointOn(sheet, s, t), point);
      if (own < least) [start, least] = [[s, t], own];
    }
  }
  return descend(sheet, point, start);
}

export function distanceToSheet(sheet: Sheet, point: Point): number {
  const [s, t] = nearestOnSheet(sheet, point);
  return gap(pointOn(sheet, s, t), point);
}
