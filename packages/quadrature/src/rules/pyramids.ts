// Pyramids from a seed to a polyhedron's boundary, and the bases that they stand on.

import {
  type Bezier,
  type CurvedPolygon,
  type Face,
  newJet,
  Patch,
  pointOn,
  type Sheet,
  space,
} from '@cutfem/geometry';
import type { Vector } from '../frame.js';
import { densityRange } from '../tiles/signs.js';
import { type Tile, TilePoint } from '../tiles/tile.js';
import { coonsTiles } from './folded-quad-split.js';
import type { CellPolyhedron, RuleRequest } from './named-rule.js';

/** A smooth part of the boundary. */
export interface Base {
  readonly sheet: Sheet;
  counts(order: number): readonly number[];
  /** Its plane, if it is flat. */
  readonly plane: space.Plane | undefined;
}

/** T = V + w (S − V), whose Jacobian is w² (S − V)·(∂S/∂s × ∂S/∂t). */
class Pyramid implements Tile {
  readonly dim = 3;
  /** The base at the last point, since rules go along each ray in turn. */
  private readonly foot = newJet();
  private s = Number.NaN;
  private t = Number.NaN;

  constructor(
    private readonly base: Base,
    private readonly seed: Vector,
  ) {}

  counts(order: number): number[] {
    // w² takes two degrees. One more is given, since prisms along an axis have it to spare on Q_p,
    // and a solve should reproduce the same polynomials by either rule.
    return [...this.base.counts(order + 1), Math.ceil((order + 4) / 2)];
  }

  evaluate(s: number, t: number, w: number, out: TilePoint): void {
    const { foot, seed } = this;
    const { jet } = out;
    if (s !== this.s || t !== this.t) this.base.sheet.evaluate(s, t, foot);
    this.s = s;
    this.t = t;
    for (let i = 0; i < 3; i++) {
      const ray = foot[i] - seed[i];
      jet[i] = seed[i] + w * ray;
      jet[3 + i] = w * foot[3 + i];
      jet[6 + i] = w * foot[6 + i];
      jet[9 + i] = ray;
    }
    out.density =
      jet[9] * (jet[4] * jet[8] - jet[5] * jet[7]) +
      jet[10] * (jet[5] * jet[6] - jet[3] * jet[8]) +
      jet[11] * (jet[3] * jet[7] - jet[4] * jet[6]);
  }
}

/** Whether a base's pyramid has any height. */
export function standsOff({ plane }: Base, seed: Vector, noise: number): boolean {
  return !plane || Math.abs(space.depthIn(plane, seed)) > noise;
}

export function pyramidsOn(bases: readonly Base[], seed: Vector, noise: number): Tile[] {
  return bases
    .filter((base) => standsOff(base, seed, noise))
    .map((base) => new Pyramid(base, seed));
}

/** They have no symmetry that a curved sheet could share. */
const PROBES = [0.02, 0.37, 0.71, 0.99];

export function baseOn(sheet: Sheet, counts: Base['counts'], noise: number): Base {
  const jet = newJet();
  sheet.evaluate(0.47, 0.41, jet);
  const plane = space.planeThrough(jet.slice(0, 3), space.cross(jet.slice(3, 6), jet.slice(6)));
  const isFlat = PROBES.every((s) =>
    PROBES.every((t) => {
      sheet.evaluate(s, t, jet);
      return Math.abs(space.depthIn(plane, jet)) <= noise;
    }),
  );
  return { sheet, counts, plane: isFlat ? plane : undefined };
}

/** S ∘ R, for a tile R of the surface's parameters. */
function composed(surface: Sheet, tile: Tile): Sheet {
  const parameters = new TilePoint();
  return {
    evaluate(s, t, out) {
      tile.evaluate(s, t, 0, parameters);
      const [u, v, , uByS, vByS, , uByT, vByT] = parameters.jet;
      surface.evaluate(u, v, out);
      for (let i = 0; i < 3; i++) {
        const [byU, byV] = [out[3 + i], out[6 + i]];
        out[3 + i] = byU * uByS + byV * vByS;
        out[6 + i] = byU * uByT + byV * vByT;
      }
    },
  };
}

/** A loop of many edges is unlikely to be free of folds, wherever it starts. */
const MAX_STARTS = 8;

/** Where the chords fall depends on the first edge: one is preferred with which no patch folds. */
function splitTrim(trim: CurvedPolygon): Tile[] {
  const [loop, ...holes] = trim.loops;
  const from = (k: number): Bezier[] => [...loop.slice(k), ...loop.slice(0, k)];
  for (let k = 0; holes.length === 0 && k < Math.min(loop.length, MAX_STARTS); k++) {
    const tiles = coonsTiles({ loops: [from(k)] }, true);
    if (tiles.every((tile) => densityRange(tile)[0] >= 0)) return tiles;
  }
  return coonsTiles(trim, true);
}

function sheetsOf({ surface, trim }: Face): Sheet[] {
  const whole = new Patch(surface);
  return trim ? splitTrim(trim).map((tile) => composed(whole, tile)) : [whole];
}

/**
 * A polyhedron's closed boundary. Where the request fixes the points, a face that lies wholly in
 * the cell is divided only as its trim demands. Under a `degree` it keeps the tiles of the surface
 * rule, so that both rules see one boundary.
 */
export function basesOf(polyhedron: CellPolyhedron, { options, noise }: RuleRequest): Base[] {
  const { points, degree } = options;
  const whole = new Set(points && !degree ? polyhedron.wholeFaces() : []);
  const tiles = polyhedron.sheets().filter(({ source }) => !source || !whole.has(source.face));
  const given = (): number[] => [points as number, points as number];
  return [
    ...[...whole].flatMap(sheetsOf).map((sheet) => baseOn(sheet, given, noise)),
    ...tiles.map((tile) => baseOn(tile.sheet, (order) => tile.counts(order), noise)),
  ];
}

/** Trying every corner of a detailed boundary would take quadratic time. */
const MAX_CORNERS = 48;

/** Distinct corners of the solid's own boundary in the cell: all, or an even choice of them. */
export function cornersOf({ inner }: CellPolyhedron, noise: number): Vector[] {
  const stride = Math.ceil(inner.length / MAX_CORNERS);
  const found: Vector[] = [];
  for (let k = 0; k < inner.length; k += stride) {
    for (let corner = 0; corner < 4; corner++) {
      const point = pointOn(inner[k].sheet, corner & 1, corner >> 1);
      if (found.every((other) => space.gap(point, other) > noise)) found.push(point);
    }
  }
  return found;
}
