// What a map changes in a grid's options.

import { InputError } from '@cutfem/expressions';
import { ComposedChart, cornerMap, GridMap, orientationOf, type Ranges } from '@cutfem/geometry';
import type { GridOptions } from './grid-options.js';
import type { Box } from './mesh.js';

/** Planes that divide each span of a spline evenly, into about `count` cells in all and at least one each. */
function refined(knots: readonly number[], count: number): number[] {
  const length = knots[knots.length - 1] - knots[0];
  const inSpans = knots.slice(1).flatMap((to, k) => {
    const steps = Math.max(1, Math.round((count * (to - knots[k])) / length));
    return Array.from({ length: steps }, (_, i) =>
      i + 1 === steps ? to : knots[k] + ((to - knots[k]) * (i + 1)) / steps,
    );
  });
  return [knots[0], ...inSpans];
}

function checkIncluded(mapKnots: Ranges, gridKnots: Ranges): void {
  for (const [axis, own] of mapKnots.entries()) {
    const planes = gridKnots[axis] ?? [];
    const hasSameEnds = planes[0] === own[0] && planes.at(-1) === own.at(-1);
    if (hasSameEnds && own.every((knot) => planes.includes(knot))) continue;
    throw new InputError(
      `knots[${axis}] must include the map's own, ${own.join(', ')}, and stay between them.`,
    );
  }
}

/**
 * The options with a spline map's knots among the grid's planes, since no cell may straddle a knot.
 */
export function withKnotsOfMap(options: GridOptions): GridOptions {
  const { map, box, cells, knots } = options;
  if (map !== undefined && !(map instanceof GridMap))
    throw new InputError(
      'This is not a map. Make one with nurbsMap({ points }) or formulaMap([…]).',
    );
  if (!map?.knots) return options;
  if (box) throw new InputError('A NURBS map\'s knots give the box, so "box" does not apply.');
  if (knots) {
    checkIncluded(map.knots, knots);
    return options;
  }
  const counts = Array.isArray(cells) ? cells : map.knots.map(() => cells);
  const isCount = (n: number): boolean => Number.isInteger(n) && n > 0 && n < 2 ** 24;
  // Bad counts are passed on, so that `grid` refuses them with its usual message.
  if (counts.length !== map.dim || !counts.every(isCount))
    return { ...options, box: map.knots.map((own) => [own[0], own[own.length - 1]]) };
  const planes = map.knots.map((own, axis) => refined(own, counts[axis]));
  return { ...options, cells: undefined, knots: planes };
}

/** The user's map composed with any grading. A map that folds on the box is refused. */
export function mapOf({ map, grading }: GridOptions, box: Box): GridMap | undefined {
  if (map && map.dim !== box.length)
    throw new InputError(`The map is ${map.dim}D, but the grid is ${box.length}D.`);
  if (map && map.corners.length === 0) orientationOf(map, map.knots ?? box);
  if (!grading) return map;
  if (!Array.isArray(grading.corners) || grading.corners.length === 0)
    throw new InputError('A grading needs a list of one or more corners.');
  if (map?.ofShapes)
    throw new InputError('A grid is graded or mapped, not both, unless the map is a surface.');
  const graded = cornerMap(grading.corners, grading.exponent, box);
  return map ? new ComposedChart(map, graded) : graded;
}
