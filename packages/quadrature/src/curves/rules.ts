// The rules for a region that is known by its curves. Each serves for a whole shape or a cut cell.

import type { Point } from '@cutfem/geometry';
import type { RuleOptions } from '../cutter.js';
import { addTileRule } from '../tiles/tile.js';
import type { CurvedPolygon } from './clip.js';
import { fanTile, gentleParts } from './curve-tiles.js';
import { positiveFans } from './positive.js';

/** What a rule is asked for. */
export interface PlanarRequest extends RuleOptions {
  /** The total degree to integrate, unless `points` is given. */
  readonly order: number;
  /** Lengths within this are rounding. */
  readonly noise: number;
  /** The corners of the cell, anticlockwise, if the polygon is part of one. */
  readonly corners?: readonly Point[];
}

/** Gives each physical point of a rule, with its weight, to `add`. */
export type PlanarRule = (
  polygon: CurvedPolygon,
  request: PlanarRequest,
  add: (x: number, y: number, weight: number) => void,
) => void;

const positiveCells: PlanarRule = (polygon, { order, points, noise }, add) => {
  for (const { seed, edges } of positiveFans(polygon, noise)) {
    const parts = edges.flatMap((curve) => (points ? { curve, bend: 0 } : gentleParts(curve)));
    for (const tile of parts.map((part) => fanTile(part, seed)))
      addTileRule(tile, points ? [points, points] : tile.counts(order), ({ jet }, weight) =>
        add(jet[0], jet[1], weight),
      );
  }
};

/** By name. The first is the default. */
export const PLANAR_RULES: ReadonlyMap<string, PlanarRule> = new Map([
  ['positive-cells', positiveCells],
]);
