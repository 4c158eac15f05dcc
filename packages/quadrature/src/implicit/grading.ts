import { compose, difference, type Frame, mapPoint, type Vector } from '../frame.js';
import type { Region } from './region.js';

/** Enough for a power of the distance from a point one diameter away from a region's centre. */
export const GRADED_ORDER = 13;
/** The innermost parts are this small beside the cell. */
const SMALLEST = 1e-10;

/** Parts of a region that shrink geometrically towards a physical point. */
export function gradeTowards(whole: Region, cellFrame: Frame, point: Vector): Region[] {
  const distance = (a: Vector, b: Vector): number => Math.hypot(...difference(a, b));
  const parts: Region[] = [];
  const pending = [whole];
  let smallest = 0;
  for (let region = pending.pop(); region; region = pending.pop()) {
    if (region.tree === false) continue;
    const frame = compose(cellFrame, region.frame);
    const { directions, centre } = region.cell;
    const lengths = directions.map(({ vector }) => distance(mapPoint(frame, vector), frame));
    const longest = Math.max(...lengths);
    smallest ||= Math.max(SMALLEST * longest, 1e3 * Number.EPSILON * Math.hypot(...point));
    if (longest < smallest || distance(mapPoint(frame, centre), point) > 1.5 * longest) {
      parts.push(region);
    } else {
      const halves = region.bisect(directions[lengths.indexOf(longest)]);
      pending.push(...halves.map((half) => half.pruned()));
    }
  }
  return parts;
}
