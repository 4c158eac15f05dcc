import { newJet, pointOn, type Sheet, space } from '@cutfem/geometry';
import type { Vector } from '../frame.js';

/** A sheet lies between two heights along a unit vector. */
export interface Slab {
  readonly axis: Vector;
  readonly low: number;
  readonly high: number;
}

const STATIONS = [0, 0.25, 0.5, 0.75, 1];

/** Three slabs at right angles round a gentle sheet, which follow its tangent plane. */
export function slabsRound(sheet: Sheet): Slab[] {
  const jet = newJet();
  sheet.evaluate(0.5, 0.5, jet);
  const [byS, byT] = [jet.slice(3, 6), jet.slice(6, 9)];
  const tangent = space.unit(space.length(byS) > space.length(byT) ? byS : byT);
  const across = space.unit(space.cross(space.cross(byS, byT), tangent));
  const points = STATIONS.map((s) => STATIONS.map((t) => pointOn(sheet, s, t)));
  return [tangent, across, space.cross(tangent, across)].map((axis) => {
    const heights = points.map((row) => row.map((point) => space.dot(point, axis)));
    // Between samples a smooth function strays by an eighth of its second difference along each parameter.
    let bow = 0;
    for (const [i, row] of heights.entries()) {
      for (let j = 1; j + 1 < row.length; j++) {
        const alongT = row[j - 1] - 2 * row[j] + row[j + 1];
        const alongS = heights[j - 1][i] - 2 * heights[j][i] + heights[j + 1][i];
        bow = Math.max(bow, Math.abs(alongT), Math.abs(alongS));
      }
    }
    const all = heights.flat();
    return { axis, low: Math.min(...all) - bow, high: Math.max(...all) + bow };
  });
}
