// Smooth parts of a solid's boundary as tiles, and the prisms under them.

import {
  interpolateEvenly,
  Net,
  newJet,
  Patch,
  patchShapeOperator,
  pointOn,
  type ShapeOperator,
  type Sheet,
  space,
  subsheet,
} from '@cutfem/geometry';
import type { Vector } from '../frame.js';
import { extraPoints } from '../implicit/reduction.js';
import type { RuleOptions } from '../rules/rule-options.js';
import type { Tile, TilePoint } from '../tiles/tile.js';
import { type Slab, slabsRound } from './slabs.js';

const MAX_BEND = 0.7;
const MAX_HALVINGS = 12;
const STRAIGHT = [0, 0];
const FLAT: readonly number[] = new Array<number>(9).fill(0);
const STATIONS = [0.05, 0.5, 0.95];

/** Appends a jet's unit normal to it, and returns the area per unit of the parameters. */
function addNormal(jet: number[], out: number[], at: number): number {
  const x = jet[4] * jet[8] - jet[5] * jet[7];
  const y = jet[5] * jet[6] - jet[3] * jet[8];
  const z = jet[3] * jet[7] - jet[4] * jet[6];
  const size = Math.sqrt(x * x + y * y + z * z);
  out[at] = x / size || 0;
  out[at + 1] = y / size || 0;
  out[at + 2] = z / size || 0;
  return size;
}

/** How much the vector at `entry` of the samples changes along an axis, beside its greatest length. */
function changeOf(samples: readonly Vector[], entry: number, axis: number): number {
  const [step, across] = axis === 0 ? [3, 1] : [1, 3];
  let [longest, first, second] = [0, 0, 0];
  for (let line = 0; line < 3; line++) {
    const [a, b, c] = [
      samples[line * across],
      samples[line * across + step],
      samples[line * across + 2 * step],
    ];
    let [size, slope, bow] = [0, 0, 0];
    for (let k = entry; k < entry + 3; k++) {
      size += b[k] ** 2;
      slope += (c[k] - a[k]) ** 2;
      bow += (a[k] - 2 * b[k] + c[k]) ** 2;
    }
    longest = Math.max(longest, size);
    first = Math.max(first, slope);
    second = Math.max(second, bow);
  }
  const bend = Math.max(Math.sqrt(first / longest), 1.5 * (second / longest) ** 0.25) || 0;
  return first + second < 1e-20 * longest ? 0 : bend;
}

/** A nearly affine part of a solid's boundary. */
export class SheetTile implements Tile {
  readonly dim = 2;
  private knownSlabs: readonly Slab[] | undefined;

  constructor(
    readonly sheet: Sheet,
    /** The whole patch that it is a part of. */
    readonly source: Patch | undefined,
    readonly part: number,
    /** Along each parameter: about its length over the distance to a singularity. */
    readonly bends: readonly number[],
    /** Some of its unit normals, and roughly its area. */
    readonly normals: readonly Vector[],
    readonly area: number,
    /** The surface that gives its curvature. A sliver's own second derivatives are mostly rounding. */
    private readonly surface: Net | undefined = source &&
      (source.face.carrier ?? source.face.surface),
  ) {}

  shapeOperator(): ShapeOperator {
    const { surface, source } = this;
    // Telling a flat face from its corners is quicker, and right for a triangle's collapsed side too.
    const isFlat =
      !surface ||
      (surface.m + surface.n === 2 &&
        source?.polygon(1e-12 * Math.max(...source.extent.map(Math.abs))));
    return isFlat ? () => FLAT : patchShapeOperator(surface);
  }

  /** A box round it, along its tangent plane. */
  get slabs(): readonly Slab[] {
    this.knownSlabs ??= slabsRound(this.sheet);
    return this.knownSlabs;
  }

  /** A sheet in gentle parts. Those no wider than the noise are left out. */
  static cover(
    sheet: Sheet,
    source: Patch | undefined,
    part: number,
    noise: number,
    depth = 0,
  ): SheetTile[] {
    if (sheet instanceof Patch && sheet.isBilinear && sheet.polygon(noise))
      return SheetTile.flat(sheet, source, part, noise);
    let [area, reach] = [0, 0];
    // The jet and then the unit normal, at each pair of stations.
    const samples: number[][] = [];
    for (let k = 0; k < 9; k++) {
      const sample = [-0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
      samples.push(sample);
      sheet.evaluate(STATIONS[(k / 3) | 0], STATIONS[k % 3], sample);
      area += addNormal(sample, sample, 9) / 9;
      for (let entry = 3; entry < 9; entry++) reach = Math.max(reach, Math.abs(sample[entry]));
    }
    if (!(area > (noise / 16) * reach)) return [];
    const bends = [0, 1].map((axis) =>
      Math.max(changeOf(samples, 3 + 3 * axis, axis), changeOf(samples, 9, axis)),
    );
    // The shape of a tile that is nearly all rounding is not worth following.
    if (Math.max(...bends) <= MAX_BEND || depth >= MAX_HALVINGS || area < 1e3 * noise * reach) {
      const normals = [4, 0, 2, 6, 8].map((k) => samples[k].slice(9));
      return [new SheetTile(sheet, source, part, bends, normals, area)];
    }
    return [0, 0.5].flatMap((from) => {
      const half =
        bends[0] >= bends[1]
          ? subsheet(sheet, from, from + 0.5, 0, 1)
          : subsheet(sheet, 0, 1, from, from + 0.5);
      return SheetTile.cover(half, source, part, noise, depth + 1);
    });
  }

  private static flat(
    patch: Patch,
    source: Patch | undefined,
    part: number,
    noise: number,
  ): SheetTile[] {
    const [a, b, c, d] = patch.corners;
    const [first, second] = [space.minus(c, a), space.minus(d, b)];
    const normal = space.cross(first, second);
    const area = space.length(normal) / 2;
    if (!(area > (noise / 16) * Math.max(space.length(first), space.length(second)))) return [];
    // A sliver's own normal is mostly rounding.
    return [
      new SheetTile(
        patch,
        source,
        part,
        STRAIGHT,
        [source?.polygon(noise) ? source.meanPlane.normal : space.unit(normal)],
        area,
      ),
    ];
  }

  counts(order: number): number[] {
    // The area of a flat quadrilateral is linear in each parameter.
    return this.bends.map((bend) => Math.ceil((order + 2) / 2) + (bend && extraPoints(3, bend)));
  }

  evaluate(s: number, t: number, _: number, out: TilePoint): void {
    const { jet } = out;
    this.sheet.evaluate(s, t, jet);
    jet[9] = jet[10] = jet[11] = 0;
    out.density = addNormal(jet, out.normal, 0);
  }

  /** The polynomials that stand for it under a rule's `degree`: they meet it at evenly spaced parameters. */
  approximated({ degree, parts = 1 }: RuleOptions): SheetTile[] {
    const { sheet, source, part, bends, normals, area } = this;
    if (!degree) return [this];
    const isFlat = bends[0] + bends[1] === 0;
    const [count, steps] = isFlat ? [1, 1] : [parts, degree];
    const stations = Array.from({ length: steps + 1 }, (_, i) => i / steps);
    const inEachEntry = (line: readonly Vector[]): number[][] => {
      const entries = line[0].map((_, k) => interpolateEvenly(line.map((point) => point[k])));
      return line.map((_, j) => entries.map((own) => own[j]));
    };
    return Array.from({ length: count * count }, (_, k) => {
      const [i, j] = [Math.floor(k / count), k % count];
      const rows = stations.map((s) =>
        inEachEntry(
          stations.map((t) => [...pointOn(sheet, (i + s) / count, (j + t) / count), 1]),
        ).flat(),
      );
      const patch = new Patch(new Net(steps, steps, 4, inEachEntry(rows).flat()));
      return new SheetTile(patch, source, part, bends, normals, area / count ** 2, patch.net);
    });
  }
}

/** A tile as part of a cell's face with this normal. Where it looks the other way, it counts negatively. */
export function onFace(tile: SheetTile, normal: Vector): Tile {
  return {
    dim: 2,
    part: tile.part,
    counts: (order) => tile.counts(order),
    evaluate(s, t, _, out) {
      tile.evaluate(s, t, 0, out);
      if (space.dot(out.normal, normal) < 0) out.density *= -1;
      for (let i = 0; i < 3; i++) out.normal[i] = normal[i];
    },
  };
}

/** The lines from a floor up to a sheet. Its density has the sign of the normal's upward part. */
export class Prism implements Tile {
  readonly dim = 3;
  /** The sheet at the last point, since rules go up each line in turn. */
  private readonly top = newJet();
  private s = Number.NaN;
  private t = Number.NaN;

  /** `rate` is the gradient of the height, in steps of `up`, and `foot` is a point of the floor. */
  constructor(
    readonly roof: SheetTile,
    readonly up: Vector,
    readonly rate: Vector,
    readonly foot: Vector,
  ) {}

  counts(order: number): number[] {
    return [...this.roof.counts(order + 1), Math.ceil((order + 1) / 2)];
  }

  evaluate(s: number, t: number, share: number, out: TilePoint): void {
    const { top, up, rate, foot } = this;
    if (s !== this.s || t !== this.t) this.roof.sheet.evaluate(s, t, top);
    this.s = s;
    this.t = t;
    const height =
      rate[0] * (top[0] - foot[0]) + rate[1] * (top[1] - foot[1]) + rate[2] * (top[2] - foot[2]);
    const byS = rate[0] * top[3] + rate[1] * top[4] + rate[2] * top[5];
    const byT = rate[0] * top[6] + rate[1] * top[7] + rate[2] * top[8];
    for (let i = 0; i < 3; i++) {
      const drop = (1 - share) * up[i];
      out.jet[i] = top[i] - drop * height;
      out.jet[3 + i] = top[3 + i] - drop * byS;
      out.jet[6 + i] = top[6 + i] - drop * byT;
      out.jet[9 + i] = height * up[i];
    }
    out.density =
      height *
      (up[0] * (top[4] * top[8] - top[5] * top[7]) +
        up[1] * (top[5] * top[6] - top[3] * top[8]) +
        up[2] * (top[3] * top[7] - top[4] * top[6]));
  }
}
