// A shape with an explicit boundary, in the coordinates of a mapped grid. It is limited to the
// image of the box, divided where the map changes its formula, and fitted piece by piece.

import { formatPoint, InputError } from '@cutfem/expressions';
import { Bezier, distance, overlap, segment } from '../curves/bezier.js';
import { circle } from '../curves/curve.js';
import { nearestOn } from '../curves/intersection.js';
import { toleranceOf } from '../curves/loops.js';
import { closeGaps } from '../curves/outline.js';
import { meetings, splitCurve } from '../curves/overlay.js';
import { Region } from '../curves/region.js';
import { entryOf } from '../memo.js';
import type { Point } from '../shape.js';
import { dividedFaces } from '../solids/boolean.js';
import { Division } from '../solids/division.js';
import { flipped } from '../solids/faces.js';
import { fitNets, fitSurface } from '../solids/fit.js';
import { type Face, movedNet } from '../solids/patch.js';
import { pointOn } from '../solids/sheet.js';
import { Shell } from '../solids/shell.js';
import { Solid } from '../solids/solid.js';
import type { GridMap, Ranges } from './grid-map.js';
import { breaksOf, endsMeet, Inversion, orientationOf } from './inversion.js';
import { AT_CORNER, RadialMap } from './radial-map.js';

/** The box is widened by this share of a span, so that a shape's own sides along its walls are no special case. */
const MARGIN = 0.00937;
const ROUNDING = 1e-14;

/** A curve's Bézier pieces, from its homogeneous coordinates. */
function fitCurve(
  sample: (t: number) => Point,
  tolerances: readonly number[],
  name?: string,
): Bezier[] {
  const known = new Map<number, Point>();
  const once = (t: number): Point => entryOf(known, t, sample);
  return fitNets(once, tolerances).map(({ rows }) => {
    const [wx, wy, w] = [0, 1, 2].map((k) => rows.map(([point]) => point[k]));
    const curve = new Bezier(wx, wy, w, name);
    return curve.bulge <= tolerances[0] ? segment(curve.start, curve.end).named(name) : curve;
  });
}

const backwards = (curves: readonly Bezier[]): Bezier[] =>
  curves.map((curve) => curve.reversed()).reverse();

export class PullBack {
  private readonly breaks: Ranges;
  private readonly inversion: Inversion;
  /** In the grid's coordinates. */
  private readonly tolerance: number;

  /** `planes` are the grid's, along each axis, and `share` is the tolerance over the size of its coordinates. */
  constructor(
    private readonly map: GridMap,
    private readonly planes: readonly ArrayLike<number>[],
    private readonly share = ROUNDING,
    /** The part of the grid that it serves, if not all. */
    readonly window?: Ranges,
  ) {
    const box = planes.map((own) => [own[0], own[own.length - 1]]);
    this.tolerance = Math.max(share, ROUNDING) * Math.max(...box.flat().map(Math.abs));
    this.breaks = breaksOf(map, box).map((own, axis) => {
      const last = own.length - 1;
      const [from, to] = window?.[axis] ?? [own[0], own[last]];
      const low = from - MARGIN * (own[1] - own[0]);
      const high = to + MARGIN * (own[last] - own[last - 1]);
      return [low, ...own.slice(1, -1).filter((knot) => low < knot && knot < high), high];
    });
    this.inversion = new Inversion(map, this.breaks);
  }

  /** Itself, or for a grid whose ends meet, one for each half: on those the map stays one to one when it is continued. */
  charts(): PullBack[] {
    const { map, planes, share } = this;
    const box = planes.map((own) => [own[0], own[own.length - 1]]);
    const windows = box.reduce<Ranges[]>(
      (all, [low, high], axis) => {
        if (!endsMeet(map, box, axis)) return all;
        const middle = planes[axis][planes[axis].length >> 1];
        return all.flatMap((own) => [
          own.with(axis, [low, middle]),
          own.with(axis, [middle, high]),
        ]);
      },
      [box],
    );
    return windows.length === 1
      ? [this]
      : windows.map((own) => new PullBack(map, planes, share, own));
  }

  /** It throws an `EmptyShapeError` if the shape has no part in the image, as `solid` does. */
  region(given: Region): Region {
    const { map } = this;
    const tolerance = toleranceOf(given.outline);
    let [shape, blades, sign] = [given, [] as Bezier[], 1];
    if (map instanceof RadialMap)
      blades = map.isLocal
        ? map.discs.flatMap(({ centre, radius }) => circle(centre, radius).pieces)
        : [];
    else {
      sign = this.orientation();
      const [[left, ...columns], [bottom, ...rows]] = [0, 1].map((axis) =>
        this.breaks[axis].map((at) => this.curvesAt(axis, at)),
      );
      const loop = closeGaps([
        ...bottom,
        ...(columns.pop() ?? []),
        ...backwards(rows.pop() ?? []),
        ...backwards(left),
      ]);
      shape = given.intersect(new Region([sign > 0 ? loop : backwards(loop)]));
      blades = [...columns, ...rows].flat();
    }
    const loops = shape.outline.loops.map((loop) => {
      const pulled = loop.flatMap((curve) => {
        const crossings = blades.flatMap((blade) =>
          overlap(blade.bounds, curve.bounds, tolerance)
            ? meetings(curve, blade, tolerance).points
            : [],
        );
        const stops = [...crossings, ...this.cornersOn(curve)].map((point) =>
          nearestOn(curve, point),
        );
        return splitCurve(curve, stops, tolerance).flatMap((part) => this.curve(part));
      });
      return closeGaps(
        (sign > 0 ? pulled : backwards(pulled)).map((curve) =>
          curve.mapped((point) => this.snapped(point)),
        ),
      );
    });
    return new Region(loops, given.parts);
  }

  solid(given: Solid): Solid {
    const sign = this.orientation();
    const layers = this.breaks.map((own, axis) => own.map((at) => this.facesAt(axis, at)));
    const walls = layers.flatMap((own) => [...own[0].map(flipped), ...own[own.length - 1]]);
    const image = new Solid(new Shell(sign > 0 ? walls : walls.map(flipped)));
    let { shell } = given.intersect(image);
    const inner = layers.flatMap((own) => own.slice(1, -1).flat());
    if (inner.length > 0)
      shell = new Shell(
        dividedFaces(shell, new Division(new Shell(inner).tree, shell.noise, shell.scale)),
      );
    const faces = shell.patches.flatMap((patch) => {
      const sample = (s: number, t: number): Point => [...this.invert(pointOn(patch, s, t)), 1];
      return fitSurface(sample, this.tolerance, 1).map((net) => ({
        surface: movedNet(net, (point) => this.snapped(point)),
        name: patch.face.name,
      }));
    });
    const flaws = { noise: 0, gap: given.shell.flaws.gap };
    return new Solid(new Shell(sign > 0 ? faces : faces.map(flipped), flaws), given.parts);
  }

  private orientation(): number {
    return orientationOf(
      this.map,
      this.breaks,
      'To be cut by curves or faces, a map must go on a little past its box, but it',
    );
  }

  private invert(point: Point): Point {
    const found = this.inversion.at(point);
    if (found) return found;
    throw new InputError(`The map has no inverse at ${formatPoint(point)}. It must be one to one.`);
  }

  /** Fitting leaves a side that lies along a plane of the grid a little off it. */
  private snapped(point: Point): Point {
    return this.planes.map((own, axis) => {
      for (let k = 0; k < own.length; k++)
        if (Math.abs(own[k] - point[axis]) <= 16 * this.tolerance) return own[k];
      return point[axis];
    });
  }

  private cornersOn(curve: Bezier): Point[] {
    const discs = this.map instanceof RadialMap ? this.map.discs : [];
    const isOn = (centre: Point, radius: number): boolean =>
      distance(curve.at(nearestOn(curve, centre)), centre) <= AT_CORNER * radius;
    return discs.filter(({ centre, radius }) => isOn(centre, radius)).map(({ centre }) => centre);
  }

  private curve(curve: Bezier): Bezier[] {
    const { map } = this;
    const fit = (at: (t: number) => Point): Bezier[] =>
      fitCurve((t) => [...at(t), 1], [this.tolerance, this.tolerance, 1], curve.name);
    if (!(map instanceof RadialMap)) return fit((t) => this.invert(curve.at(t)));
    const disc = map.discAt(curve.at(0.47));
    if (!disc) return [curve];
    const isCorner = (point: Point): boolean =>
      distance(point, disc.centre) <= AT_CORNER * disc.radius;
    if (curve.points.every(isCorner)) return [];
    if (isCorner(curve.start) && isCorner(curve.end))
      return curve.halves().flatMap((half) => this.curve(half));
    if (isCorner(curve.end)) return backwards(this.curve(curve.reversed()));
    // Offsets from the corner keep their digits, and a power of the parameter undoes the map's.
    const { start, end } = curve;
    const offsets = curve.mapped(([x, y], j) =>
      j === 0 && isCorner(start) ? [0, 0] : [x - disc.centre[0], y - disc.centre[1]],
    );
    if (!isCorner(start)) return fit((t) => map.fromOffset(disc, offsets.at(t)));
    if (curve.degree === 1) return [segment(disc.centre, map.invert(end)).named(curve.name)];
    return fit((t) => map.fromOffset(disc, offsets.at(t ** map.exponent)));
  }

  /** The map's homogeneous coordinates on one span. */
  private image(point: Point, near: Point): Point {
    const weight = this.map.weightAt(point, near) / this.map.weightAt(near, near);
    return [
      ...this.map
        .jetAt(point, near)[0]
        .slice(0, this.map.dim)
        .map((x) => x * weight),
      weight,
    ];
  }

  private spansOf(axis: number): number[][] {
    return this.breaks[axis].slice(1).map((to, k) => [this.breaks[axis][k], to]);
  }

  /** The image of the line on which one coordinate is fixed. */
  private curvesAt(axis: number, at: number): Bezier[] {
    return this.spansOf(1 - axis).flatMap(([from, to]) => {
      const place = (t: number): Point => [at, at].with(1 - axis, from + t * (to - from));
      const size = Math.hypot(
        ...this.image(place(0), place(0)).slice(0, 2),
        ...this.image(place(1), place(1)).slice(0, 2),
      );
      return fitCurve(
        (t) => this.image(place(t), place(0.5)),
        [ROUNDING * size, ROUNDING * size, ROUNDING],
      );
    });
  }

  /** The image of the plane on which one coordinate is fixed, looking the way that it grows. */
  private facesAt(axis: number, at: number): Face[] {
    const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
    return this.spansOf(first).flatMap(([u0, u1]) =>
      this.spansOf(second).flatMap(([v0, v1]) => {
        const place = (s: number, t: number): Point =>
          [at, at, at].with(first, u0 + s * (u1 - u0)).with(second, v0 + t * (v1 - v0));
        const size = Math.max(...[0, 1].map((end) => Math.hypot(...this.map.at(place(end, end)))));
        return fitSurface(
          (s, t) => this.image(place(s, t), place(0.5, 0.5)),
          ROUNDING * size,
          size,
        ).map((surface) => ({ surface }));
      }),
    );
  }
}
