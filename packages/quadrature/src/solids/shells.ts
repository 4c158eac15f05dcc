// Which tiles of a solid's boundary form one shell. Tiles are joined along their sides, and never at
// a mere point. Where more than two meet at an edge, each is joined to the one that bounds the same wedge of the solid.

import { nearestOnSheet, space } from '@cutfem/geometry';
import { dot, type Vector } from '../frame.js';
import { positionOn, TilePoint } from '../tiles/tile.js';
import { isWithinReach } from './nearest.js';
import { sidesOf } from './rims.js';
import type { SheetTile } from './sheet-tile.js';

/** Angles that differ by less than this are taken as equal. */
const SAME_ANGLE = 0.02;

/** The middle of a side of a tile. */
interface Edge {
  readonly point: Vector;
  readonly normal: Vector;
  /** The unit vector that leads across the side into the tile. */
  readonly inward: Vector;
}

interface Rimmed {
  readonly tile: SheetTile;
  readonly centre: Vector;
  readonly edges: readonly Edge[];
  readonly extent: space.Extent;
  /** The tiles whose boxes meet its own. */
  readonly near: Rimmed[];
}

function holds(extent: space.Extent, point: Vector): boolean {
  for (let i = 0; i < 3; i++) if (point[i] < extent[i] || point[i] > extent[3 + i]) return false;
  return true;
}

function rimmed(
  tile: SheetTile,
  reach: number,
  isCut: (points: readonly Vector[]) => boolean,
): Rimmed {
  const centre = positionOn(tile, [0.5, 0.5, 0]);
  const rim: Vector[] = [];
  const middle = new TilePoint();
  const edges = sidesOf(tile).flatMap((side): Edge[] => {
    side.evaluate(0.5, 0, 0, middle);
    const point = middle.jet.slice(0, 3);
    const points = [point, positionOn(side, [0, 0, 0]), positionOn(side, [1, 0, 0])];
    rim.push(...points);
    if (middle.density <= 2 * reach || isCut(points)) return [];
    const normal = [...middle.normal];
    const across = space.unit(space.cross(normal, middle.jet.slice(3, 6)));
    const sign = Math.sign(dot(across, space.minus(centre, point)));
    return [{ point, normal, inward: across.map((entry) => sign * entry) }];
  });
  const extent = space.extentOf(rim);
  const bulge = (space.diagonal(extent) * Math.max(...tile.bends)) / 4;
  return { tile, centre, edges, extent: space.widened(extent, reach + bulge), near: [] };
}

/** The angle within the solid from an edge's tile to another, or a whole turn if that one cannot close the wedge. */
function wedgeTo({ point, normal, inward }: Edge, { tile, centre }: Rimmed): number {
  const [s, t] = nearestOnSheet(tile.sheet, point);
  const there = new TilePoint();
  tile.evaluate(s, t, 0, there);
  // The way that a tile with this normal must lead from the edge, to have the solid on the same side.
  const onward = space.cross(space.cross(inward, normal), there.normal);
  const angle = Math.atan2(-dot(onward, normal), dot(onward, inward));
  if (!(dot(onward, space.minus(centre, point)) > 0) || Math.abs(angle) < SAME_ANGLE)
    return 2 * Math.PI;
  return angle < 0 ? angle + 2 * Math.PI : angle;
}

/**
 * Joins the tiles that meet to within `reach`. Nothing is joined along a side whose points `isCut`
 * accepts, as where a wall of the cell has taken the rest of a wedge away.
 */
export function joinShells(
  groups: { rootOf(tile: SheetTile): unknown; join(a: SheetTile, b: SheetTile): void },
  tiles: readonly SheetTile[],
  reach: number,
  isCut: (points: readonly Vector[]) => boolean,
): void {
  const all = tiles.map((tile) => rimmed(tile, reach, isCut));
  // A sweep along x finds the pairs whose boxes meet.
  all.sort((a, b) => a.extent[0] - b.extent[0]);
  for (const [k, a] of all.entries()) {
    for (let j = k + 1; j < all.length && all[j].extent[0] <= a.extent[3]; j++) {
      if (!space.touch(a.extent, all[j].extent)) continue;
      a.near.push(all[j]);
      all[j].near.push(a);
    }
  }
  // Most sides are also the side of just one other tile, which is quicker to see.
  const doubtful = all.flatMap((own) =>
    own.edges.flatMap((edge) => {
      const near = own.near.filter(({ extent }) => holds(extent, edge.point));
      const twins = near.filter(({ edges }) =>
        edges.some(({ point }) => space.gap(point, edge.point) <= reach),
      );
      if (twins.length !== 1) return [{ own, edge, near }];
      groups.join(own.tile, twins[0].tile);
      return [];
    }),
  );
  for (const { own, edge, near } of doubtful) {
    if (near.every(({ tile }) => groups.rootOf(tile) === groups.rootOf(own.tile))) continue;
    const met = near.filter(({ tile }) => isWithinReach(tile, edge.point, reach));
    const angles = met.map((other) => (met.length > 1 ? wedgeTo(edge, other) : 0));
    for (const [k, { tile }] of met.entries())
      if (angles[k] <= Math.min(...angles) + SAME_ANGLE) groups.join(own.tile, tile);
  }
  // A speck has no sides to speak of, and goes with any one tile that it touches.
  const isSpeck = ({ tile, edges, extent }: Rimmed): boolean =>
    edges.length === 0 && tile.area <= 2 * reach * space.diagonal(extent);
  for (const { tile, centre, near } of all.filter(isSpeck)) {
    const other = near.find((own) => !isSpeck(own) && isWithinReach(own.tile, centre, 2 * reach));
    if (other) groups.join(tile, other.tile);
  }
}
