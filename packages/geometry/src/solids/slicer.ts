// Trims patches by planes, or by any polynomial of their parameters. A patch is halved until each
// zero set is a graph, so nothing is assumed of the kind of surface.

import {
  areApart,
  axisToSplit,
  deflated,
  halvesOf,
  hullSign,
  jacobianRange,
  Level,
  searchSign,
  slopeRanges,
  valueIn,
} from './bound.js';
import type { Net } from './net.js';
import { Patch } from './patch.js';
import { narrowed, Strip } from './strip.js';
import { clipPolygon, type Plane } from './vectors.js';

/** The part where `f` is positive is kept. */
interface Bound {
  readonly f: Net;
  readonly plane?: Plane;
}

interface Analysed extends Bound {
  readonly slopes: readonly number[];
}

const MAX_DEPTH = 64;
const MAX_SPLITS = 3000;

/** The sign of a function's slope along an axis, or 0 if it is constant; `undefined` if it is near to turning. */
function riseOf({ slopes }: Analysed, axis: number, noise: number): number | undefined {
  const [least, most] = [slopes[2 * axis], slopes[2 * axis + 1]];
  if (Math.max(-least, most) <= noise) return 0;
  return least > 0.4 * most && least > 0 ? 1 : most < 0.4 * least && most < 0 ? -1 : undefined;
}

/** Whether two graphs meet once at most. */
function meetSimply(a: Analysed, b: Analysed): boolean {
  const [least, most] = jacobianRange(a.slopes, b.slopes);
  if (least > 0 || most < 0) return true;
  return areApart(a.f, b.f, (a.slopes[2] + a.slopes[3]) / (b.slopes[2] + b.slopes[3]));
}

/** Without the breaks that later functions made needless. */
function merged(strips: readonly Strip[]): Strip[] {
  const result: Strip[] = [];
  for (const strip of strips) {
    const { patch, from, to, below, above } = strip;
    const before = result.at(-1);
    if (before?.to === from && before.below === below && before.above === above)
      result[result.length - 1] = new Strip(patch, before.from, to, below, above);
    else result.push(strip);
  }
  return result;
}

export class Slicer {
  /** False once a zero set has had more detail than halving could follow. */
  private resolved = true;
  private splits = 0;

  /** Lengths within `noise` are rounding, and `scale` bounds the coordinates. */
  constructor(
    private readonly noise: number,
    private readonly scale: number,
  ) {}

  /** The part of a patch at a positive depth in every plane. */
  byPlanes(patch: Patch, planes: readonly Plane[]): Strip[] {
    const { noise } = this;
    const polygon = patch.polygon(noise);
    if (polygon) {
      const kept = planes.reduce<readonly (readonly number[])[]>(
        (own, plane) => clipPolygon(own, plane, noise),
        polygon,
      );
      const parts = kept === polygon ? [patch] : Patch.fill(kept, patch.face);
      return parts.map((part) => new Strip(part));
    }
    this.splits = 0;
    return this.slice(
      patch,
      planes.map((plane) => ({ f: patch.depthIn(plane), plane })),
      0,
    );
  }

  /** The same, or `undefined` if that cannot be followed exactly. */
  exactly(patch: Patch, planes: readonly Plane[]): Strip[] | undefined {
    this.resolved = true;
    try {
      const strips = this.byPlanes(patch, planes);
      return this.resolved ? strips : undefined;
    } catch (error) {
      // A strip that cannot be fitted.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** The part of a patch where a function is positive. Near its zeros it should be about a distance. */
  byFunction(patch: Patch, f: Net): Strip[] {
    this.splits = 0;
    return this.slice(patch, [{ f }], 0);
  }

  toPatches(strip: Strip): Patch[] {
    return strip.toPatches(this.noise / 8, this.scale);
  }

  private slice(patch: Patch, bounds: readonly Bound[], depth: number): Strip[] {
    const { noise } = this;
    const crossing = bounds.filter(({ f }) => hullSign(f, noise) <= 0);
    if (crossing.some(({ f }) => hullSign(f, noise) < 0)) return [];
    const active: Analysed[] = [];
    let stubborn: Net | undefined;
    for (const { f: given, plane } of crossing) {
      const f = deflated(given, noise);
      const bound = { f, plane, slopes: slopeRanges(f) };
      const isGraph = (riseOf(bound, 0, noise) ?? riseOf(bound, 1, noise)) !== undefined;
      const sign = isGraph ? hullSign(f, noise) : searchSign(f, noise);
      if (sign < 0) return [];
      if (sign > 0) continue;
      active.push(bound);
      if (!isGraph) stubborn = f;
    }
    if (active.length === 0) return [new Strip(patch)];
    if (!stubborn) return this.sweep(patch, active, depth);
    if (depth >= MAX_DEPTH || ++this.splits > MAX_SPLITS) {
      this.resolved &&= depth >= MAX_DEPTH;
      return active.every(({ f }) => valueIn(f, 0.47, 0.41) > 0) ? [new Strip(patch)] : [];
    }
    const axis = axisToSplit(stubborn, depth);
    const halves = active.map(({ f }) => halvesOf(f, axis));
    return halvesOf(patch.net, axis).flatMap((net, half) => {
      const own = active.map(({ plane }, k) => ({ f: halves[k][half], plane }));
      return this.slice(patch.with(net), own, depth + 1);
    });
  }

  /** Takes the bounds that are graphs over one axis together. The others trim what is left, as new patches. */
  private sweep(whole: Patch, given: readonly Analysed[], depth: number): Strip[] {
    const { noise } = this;
    const merit = (axis: number): number =>
      given.reduce((sum, bound) => {
        const rise = riseOf(bound, axis, noise);
        if (rise === undefined) return sum;
        const share = Math.abs(bound.slopes[2 * axis]) / Math.max(...bound.slopes.map(Math.abs));
        return sum + 10 + (rise === 0 ? 1.5 : share);
      }, 0);
    const isTurned = merit(0) > merit(1);
    const patch = isTurned ? whole.with(whole.net.turned()) : whole;
    const bounds = !isTurned
      ? given
      : given.map(({ f, plane, slopes: [a, b, c, d] }) => ({
          f: f.turned(),
          plane,
          slopes: [-d, -c, a, b],
        }));

    let strips = [new Strip(patch)];
    const graphs = new Map<Level, Analysed>();
    const later: Plane[] = [];
    for (const bound of bounds) {
      const rise = riseOf(bound, 1, noise);
      const isSimple = (graph: Level | undefined): boolean =>
        !graph || meetSimply(bound, graphs.get(graph) as Analysed);
      if (
        rise === undefined ||
        (rise !== 0 && !strips.every(({ below, above }) => isSimple(below) && isSimple(above)))
      ) {
        later.push(bound.plane as Plane);
        continue;
      }
      const level = new Level(bound.f);
      graphs.set(level, bound);
      strips = strips.flatMap((strip) => narrowed(strip, level, rise, noise));
    }
    if (bounds[0].plane) strips = merged(strips);
    if (later.length === 0) return strips;
    return strips
      .flatMap((strip) => this.toPatches(strip))
      .flatMap((part) =>
        this.slice(
          part,
          later.map((plane) => ({ f: part.depthIn(plane), plane })),
          depth + 1,
        ),
      );
  }
}
