// Near a pole, or where a cell's face touches a line of the parameters, a tile is unevenly
// parametrised however small the cell is. Its interpolant would then miss the order of its degree.

import { pointOn, space, subsheet } from '@cutfem/geometry';
import type { RuleRequest } from '../rules/named-rule.js';
import { SheetTile } from './sheet-tile.js';

const MAX_HALVINGS = 6;

/** About how far a tile's interpolant strays from it along each parameter, also within the surface. */
function errorsOf(tile: SheetTile, degree: number): number[] {
  const [fitted] = tile.approximated({ name: '', degree });
  const gapAt = (s: number, t: number): number =>
    space.gap(pointOn(tile.sheet, s, t), pointOn(fitted.sheet, s, t));
  const between = [0.4 / degree, 1 - 0.4 / degree];
  return [
    Math.max(...between.flatMap((s) => [gapAt(s, 0), gapAt(s, 1)])),
    Math.max(...between.flatMap((t) => [gapAt(0, t), gapAt(1, t)])),
  ];
}

/** Parts whose interpolants of degree r err by h·(h/2ρ)^r at most, on a patch of size ρ. Most tiles do so whole. */
export function evenParts(tile: SheetTile, request: RuleRequest, depth = 0): SheetTile[] {
  const { sheet, source, part, bends } = tile;
  const { cell, noise } = request;
  const { degree } = request.options;
  if (!degree || !source || bends[0] + bends[1] === 0 || depth === MAX_HALVINGS) return [tile];
  const size = space.diagonal(space.extentOf(source.points));
  const allowed = Math.max(cell.size * (cell.size / (2 * size)) ** degree, 1e3 * noise);
  const [first, second] = errorsOf(tile, degree);
  if (Math.max(first, second) <= allowed) return [tile];
  return [0, 0.5]
    .map((from) =>
      first >= second
        ? subsheet(sheet, from, from + 0.5, 0, 1)
        : subsheet(sheet, 0, 1, from, from + 0.5),
    )
    .flatMap((half) => SheetTile.cover(half, source, part, noise))
    .flatMap((half) => evenParts(half, request, depth + 1));
}
