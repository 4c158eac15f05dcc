// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results". A cut cell is
// meshed by a few polynomial tiles, whose boundary nodes lie evenly spaced on the true boundary.

import { InputError } from '@cutfem/expressions';
import { type Bezier, positiveFans, space } from '@cutfem/geometry';
import { approximateCurve } from '../curves/approximation.js';
import { fanTile, wholeCurve } from '../curves/curve-tiles.js';
import { planesOf } from '../solids/clipper.js';
import { evenParts } from '../solids/even-parts.js';
import { PhysicalTile } from '../tiles/physical-tile.js';
import type { Tile } from '../tiles/tile.js';
import type { NamedRule, RuleRequest } from './named-rule.js';
import { addTile } from './named-rule.js';

/** Where a curve is tangent to a side, its interpolant may cross that however short it is. */
const MAX_HALVINGS = 3;
const STATIONS = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98];

function leavesCell(curve: Bezier, { cell, noise }: RuleRequest): boolean {
  const planes = planesOf(cell);
  return STATIONS.map((t) => curve.at(t)).some(([x, y]) =>
    planes.some((plane) => space.depthIn(plane, [x, y, 0]) < -16 * noise),
  );
}

/** A curve in parts whose interpolants stay in the cell. */
function divideCurve(curve: Bezier, request: RuleRequest, depth = 0): Bezier[] {
  const fitted = approximateCurve(curve, request.options, request.noise);
  const stays = fitted[0] === curve || !fitted.some((own) => leavesCell(own, request));
  if (stays || depth === MAX_HALVINGS) return [curve];
  return curve.halves().flatMap((half) => divideCurve(half, request, depth + 1));
}

/** Fans in a region and prisms in a solid, each passed through `fit`. */
function tiled(fit: (tile: Tile, request: RuleRequest) => Tile): Omit<NamedRule, 'name'> {
  return {
    defaults: { degree: 2 },
    divideCurve,
    divideSheet: evenParts,
    boundaryTile: fit,

    planar({ exact }, request, add) {
      const { options, noise } = request;
      for (const { seed, edges } of positiveFans(exact, noise)) {
        for (const curve of edges.flatMap((edge) => approximateCurve(edge, options, noise)))
          addTile(fit(fanTile(wholeCurve(curve), seed), request), request, add);
      }
    },

    solid: (polyhedron, request) => polyhedron.prisms().map((tile) => fit(tile, request)),
  };
}

/** Its nodes are those of the tile in the grid's coordinates, so they too lie on the true boundary. */
function inPhysicalSpace(tile: Tile, { map, options, cell }: RuleRequest): Tile {
  if (map?.corners.length)
    throw new InputError(
      'The rule "reparam-pullback-points" cannot invert a graded grid at its corners. Use "reparam-tiles".',
    );
  return map ? new PhysicalTile(tile, options.degree as number, map, cell) : tile;
}

export const reparamTiles: NamedRule = { name: 'reparam-tiles', ...tiled((tile) => tile) };

export const reparamPullbackPoints: NamedRule = {
  name: 'reparam-pullback-points',
  ...tiled(inPhysicalSpace),
};

export const linearSubtiles: NamedRule = {
  ...reparamTiles,
  name: 'linear-subtiles',
  settings: { degree: { range: [1, 1] } },
  defaults: { degree: 1, parts: 4 },
};
