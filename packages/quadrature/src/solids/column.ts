// Whether a point is in a solid follows from the boundary that lies above it: each sheet counts +1
// if it looks up, and −1 if it looks down. So a cell needs only the boundary in the column over
// it, as far as the first cross-section that none meets. No edge is matched with another and no
// face is closed, so a gap between faces costs only its own size.

import { movedNet, Patch, type Sheet, space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { difference, dot, type Vector } from '../frame.js';
import { type Clipper, IN_PLANE } from './clipper.js';
import { Prism, SheetTile } from './sheet-tile.js';

/** An edge of a cell, along which lines pass from one face, the floor, to one other, the ceiling. */
export interface Way {
  readonly up: Vector;
  readonly floor: number;
  readonly ceiling: number;
}

export function waysOf(cell: Cell): Way[] {
  const { directions, faces } = cell.reference;
  const leftBy = (from: number, to: number): number =>
    faces.findIndex(({ vertices }) => vertices.includes(from) && !vertices.includes(to));
  const way = (from: number, to: number): Way => ({
    up: difference(cell.vertex(to), cell.vertex(from)),
    floor: leftBy(from, to),
    ceiling: leftBy(to, from),
  });
  return directions.flatMap(({ from, to }) => [way(from, to), way(to, from)]);
}

/** Below this share, a normal has no upward part. */
const UPRIGHT = 1e-11;

/** 1 if a tile looks only up, −1 if any of it looks down, and 0 if it stands upright. */
export function tiltOf({ normals }: SheetTile, up: Vector): number {
  const least = UPRIGHT * space.length(up);
  if (normals.some((normal) => dot(normal, up) < -least)) return -1;
  return normals.some((normal) => dot(normal, up) > least) ? 1 : 0;
}

/** A face's corners, anticlockwise from outside. */
export function cornersOfFace(cell: Cell, face: number): Vector[] {
  const { vertices } = cell.reference.faces[face];
  const corners = (vertices.length === 3 ? [0, 1, 2] : [0, 1, 3, 2]).map((k) =>
    cell.vertex(vertices[k]),
  );
  const turn = space.cross(difference(corners[1], corners[0]), difference(corners[2], corners[0]));
  return dot(turn, cell.faceGeometry(face).normal) > 0 ? corners : corners.reverse();
}

/** The gradient of the number of steps `up` from a plane. */
function rateOver({ normal }: space.Plane, up: Vector): Vector {
  const rise = dot(normal, up);
  return normal.map((entry) => entry / rise);
}

export class Column {
  /** In steps `up` from the floor: the first cross-section that the boundary does not meet. */
  readonly height: number;
  private readonly base: Vector[];
  private knownTiles: SheetTile[] | undefined;
  private knownRoofs: SheetTile[] | undefined;
  private knownEnd: boolean | undefined;

  constructor(
    private readonly clipper: Clipper,
    private readonly cell: Cell,
    private readonly planes: readonly space.Plane[],
    readonly way: Way,
  ) {
    this.base = cell.reference.faces[way.floor].vertices.map((v) => cell.vertex(v));
    let reach = 1 / 32;
    while (clipper.mayMeet(space.extentOf(this.sectionAt(1 + reach))))
      reach = Math.max(0.53, 2 * reach);
    this.height = 1 + reach;
  }

  /** A point of the last cross-section, by its coordinates along two edges. */
  endAt(a: number, b: number): Vector {
    const [first, second, third] = this.sectionAt(this.height);
    return space.along(
      space.along(first, a, difference(second, first)),
      b,
      difference(third, first),
    );
  }

  /** The boundary over the ceiling, and on it. */
  get tiles(): SheetTile[] {
    this.knownTiles ??= this.clip(() => false);
    return this.knownTiles;
  }

  /** The same without the walls of extrusions along it, which cast no shadow however long they are. */
  get roofs(): SheetTile[] {
    const up = space.unit(this.way.up);
    this.knownRoofs ??= this.clip((patch) => patch.runsAlong(up));
    return this.knownRoofs;
  }

  /** The planes that bound it along its way. */
  get sides(): space.Plane[] {
    const { planes, base, way } = this;
    if (!this.cell.reference.simplex)
      return planes.filter((_, face) => face !== way.floor && face !== way.ceiling);
    const middle = space.mean(base);
    return base.map((corner, k) => {
      const plane = space.planeThrough(
        corner,
        space.cross(difference(base[(k + 1) % 3], corner), way.up),
      );
      return space.depthIn(plane, middle) > 0 ? plane : space.reversed(plane);
    });
  }

  private clip(skips: (patch: Patch) => boolean): SheetTile[] {
    const { clipper, planes, sides } = this;
    const { floor, ceiling } = this.way;
    const top = this.sectionAt(this.height);
    const ends = [
      space.reversed(planes[ceiling]),
      space.reversed(space.planeThrough(top[0], planes[floor].normal)),
    ];
    const start = this.cell.reference.faces[ceiling].vertices.map((v) => this.cell.vertex(v));
    const found = clipper.clip(this.cell, [...ends, ...sides], [...start, ...top], skips);
    return found.filter(({ plane }) => plane <= 0).map(({ tile }) => tile);
  }

  /** Whether the last cross-section is in the solid. `within` is the boundary in the cell. */
  endsInside(within: readonly SheetTile[]): boolean {
    if (this.knownEnd !== undefined) return this.knownEnd;
    const tilts = [...within, ...this.roofs].map((tile) => tiltOf(tile, this.way.up));
    const onlyLeaves = tilts.includes(1) && !tilts.includes(-1);
    this.knownEnd = !onlyLeaves && this.clipper.shell.contains(this.endAt(0.3, 0.3));
    return this.knownEnd;
  }

  /** Tiles whose signed sum is the solid's part of the ceiling, from those over it and the state at the end. */
  ceilingFrom(tiles: readonly SheetTile[], endsInside: boolean): SheetTile[] {
    const { cell, way, clipper } = this;
    const shadows = tiles
      .filter((tile) => tiltOf(tile, way.up) !== 0)
      .map((tile) => this.shadowOf(tile));
    const whole = endsInside ? Patch.fill(cornersOfFace(cell, way.ceiling)) : [];
    return [
      ...shadows,
      ...whole.flatMap((patch) => SheetTile.cover(patch, undefined, -1, clipper.noise)),
    ];
  }

  /** The prisms under tiles in the cell or on its ceiling. */
  prismsUnder(tiles: readonly SheetTile[]): Prism[] {
    const { up, floor } = this.way;
    const rate = rateOver(this.planes[floor], up);
    return tiles
      .filter((tile) => tiltOf(tile, up) !== 0)
      .map((tile) => new Prism(tile, up, rate, this.base[0]));
  }

  private sectionAt(height: number): Vector[] {
    return this.base.map((corner) => space.along(corner, height, this.way.up));
  }

  /** A tile moved down onto the ceiling. It keeps its name only if it lies there, as the cell's own boundary. */
  private shadowOf(tile: SheetTile): SheetTile {
    const { up, ceiling } = this.way;
    const plane = space.reversed(this.planes[ceiling]);
    const rate = rateOver(plane, up);
    const offset = plane.offset / dot(plane.normal, up);
    const { sheet, source, part, bends, normals, area } = tile;
    const lowered: Sheet =
      sheet instanceof Patch
        ? sheet.with(
            movedNet(sheet.net, (point) => space.along(point, offset - dot(rate, point), up)),
          )
        : {
            evaluate(s, t, out) {
              sheet.evaluate(s, t, out);
              for (let k = 0; k < 9; k += 3) {
                const steps =
                  rate[0] * out[k] + rate[1] * out[k + 1] + rate[2] * out[k + 2] - (k ? 0 : offset);
                for (let i = 0; i < 3; i++) out[k + i] -= steps * up[i];
              }
            },
          };
    const liesThere =
      !!source?.liesIn(plane, IN_PLANE * this.clipper.noise) && dot(normals[0], up) > 0;
    const sides = normals.map(
      (normal) => (dot(normal, up) < 0 ? this.planes[ceiling] : plane).normal,
    );
    const shadowArea = (area * Math.abs(dot(normals[0], up))) / dot(plane.normal, up);
    return new SheetTile(
      lowered,
      liesThere ? source : undefined,
      liesThere ? part : -1,
      bends,
      sides,
      shadowArea,
    );
  }
}
