// From the entities' curves to closed loops, with a note for all that was mended or left out.

import { formatPoint, InputError } from '@cutfem/expressions';
import {
  type Bezier,
  type Bounds,
  boundsOf,
  boxIndex,
  distance,
  distanceTo,
  loopArea,
  nearestOn,
  type Point,
  scaleOf,
  tightBoundsOf,
} from '@cutfem/geometry';
import { counted } from '../shape-file.js';
import { isStraight, removeInnerLines } from './forks.js';
import { Network, type Trail } from './network.js';

// As shares of the drawing's size:
/** Ends this near are one point. */
const SAME = 1e-6;
/** Free ends this near are joined. */
const REACH = 1e-3;
/** Loose curves that would close if gaps this wide were joined are an open outline. */
const WIDE = 0.03;

const lengthOf = (curves: readonly Bezier[]): number =>
  curves.reduce((sum, { size }) => sum + size, 0);
const brief = (value: number): number => Number(value.toPrecision(3));

/** Splits curves where the end of another lies along them, so that an overlap becomes a duplicate. */
function splitAtOverlaps(curves: readonly Bezier[], tolerance: number): Bezier[] {
  const ends = curves.flatMap((curve) =>
    [0, 1].map((t) => ({ point: curve.at(t), tangent: curve.tangentAt(t) })),
  );
  const index = boxIndex(ends.map(({ point: [x, y] }) => [x, y, x, y]));
  let tries = 2e5;
  return curves.flatMap((curve) => {
    if (tries < 0) return curve;
    const [x0, y0, x1, y1] = curve.bounds;
    const near = index.search(x0 - tolerance, y0 - tolerance, x1 + tolerance, y1 + tolerance);
    const inner = near.flatMap((k) => {
      const { point, tangent } = ends[k];
      if (Math.min(distance(point, curve.start), distance(point, curve.end)) <= tolerance)
        return [];
      tries -= curve.degree;
      const t = nearestOn(curve, point);
      const own = curve.tangentAt(t);
      const sine =
        (own[0] * tangent[1] - own[1] * tangent[0]) / Math.hypot(...own) / Math.hypot(...tangent);
      return distance(curve.at(t), point) <= tolerance && Math.abs(sine) < 1e-4 ? t : [];
    });
    const stops = [...new Set([0, ...inner, 1])].sort((a, b) => a - b);
    return stops.slice(1).map((to, k) => curve.part(stops[k], to));
  });
}

/** Under the even-odd rule a loop that is drawn twice would vanish, however it is divided. */
function distinct(loops: readonly Bezier[][], tolerance: number): Bezier[][] {
  if (loops.length === 0) return [];
  const boxes = loops.map(tightBoundsOf);
  const corners = boxIndex(boxes.map(([x, y]) => [x, y, x, y]));
  const follows = (a: readonly Bezier[], b: readonly Bezier[]): boolean => {
    const index = boxIndex(b.map(({ bounds }) => bounds));
    const isOn = ([x, y]: Point): boolean =>
      index
        .search(x - tolerance, y - tolerance, x + tolerance, y + tolerance)
        .some((k) => distanceTo(b[k], [x, y]) <= tolerance);
    return a.every((curve) => isOn(curve.at(0.47)));
  };
  const dropped = new Set<number>();
  for (const [i, box] of boxes.entries()) {
    if (dropped.has(i)) continue;
    const [x, y] = box;
    let misses = 0;
    for (const j of corners.search(x - tolerance, y - tolerance, x + tolerance, y + tolerance)) {
      if (
        j <= i ||
        dropped.has(j) ||
        boxes[j].some((side, k) => Math.abs(side - box[k]) > tolerance)
      )
        continue;
      if (follows(loops[i], loops[j]) && follows(loops[j], loops[i])) dropped.add(j);
      else if (++misses > 16) break;
    }
  }
  return loops.filter((_, k) => !dropped.has(k));
}

function openOutline(layer: string | undefined, a: Point, b: Point, size: number): InputError {
  return new InputError(
    `The outline on layer ${layer} is open: its ends at ${formatPoint(a)} and ${formatPoint(b)} are ${brief(distance(a, b))} apart, and only gaps up to ${brief(REACH * size)} are closed. Join them, or put the curves on a layer that is off.`,
  );
}

/** Refuses curves that were meant to close. To drop them would leave the holes as the shape. */
function checkLoose(loose: readonly Bezier[], loops: readonly Bezier[][], size: number): Trail[] {
  const tolerance = SAME * size;
  const trails = new Network(loose, tolerance, 0)
    .trails()
    .sort((a, b) => lengthOf(b.curves) - lengthOf(a.curves));
  const whole = boundsOf(loops.flat());
  const overlapOf = ([x0, y0, x1, y1]: Bounds): number =>
    Math.max(0, Math.min(x1, whole[2]) - Math.max(x0, whole[0])) *
    Math.max(0, Math.min(y1, whole[3]) - Math.max(y0, whole[1]));
  for (const { curves } of trails) {
    if (isStraight(curves, REACH * size)) continue;
    const [start, end] = [curves[0].start, curves[curves.length - 1].end];
    const length = lengthOf(curves);
    const gap = distance(start, end) / length;
    // Three quarters of a circle is the sign for a thread.
    const isArc = curves.every(({ degree }) => degree === 2);
    const nearlyCloses =
      gap < (length > 0.1 * size && !isArc ? 0.45 : 0.15) && length > 0.01 * size;
    const surrounds = overlapOf(boundsOf(curves)) > 0.99 * overlapOf(whole);
    if (nearlyCloses || surrounds || loops.length === 0)
      throw openOutline(curves[0].name, start, end, size);
  }
  // An outline with several gaps is in pieces, none of which nearly closes.
  const wide = new Network(loose, tolerance, WIDE * size);
  wide.prune();
  for (const { curves, from, to } of wide.trails()) {
    if (from !== to || Math.abs(loopArea(curves)) < 0.005 * lengthOf(curves) ** 2) continue;
    const corners = new Set(curves.map(({ start }) => start.join()));
    const gap = wide.gaps.findLast(({ place }) => corners.has(place.join()));
    if (gap) throw openOutline(curves[0].name, gap.place, gap.other, size);
  }
  if (loops.length === 0 && trails.length > 0) {
    const { curves } = trails[0];
    throw openOutline(curves[0].name, curves[0].start, curves[curves.length - 1].end, size);
  }
  return trails;
}

export function closedLoops(given: readonly Bezier[][]): { loops: Bezier[][]; notes: string[] } {
  const size = scaleOf(given.flat());
  const tolerance = SAME * size;
  // Of duplicates the first is kept, and any layer says more than the default one.
  const isDefault = ([{ name }]: Bezier[]): number => Number(name === 'layer_0');
  const paths = given.toSorted((a, b) => isDefault(a) - isDefault(b));
  const isClosed = (path: Bezier[]): boolean =>
    path.every(
      (curve, k) => distance(curve.start, (path.at(k - 1) as Bezier).end) <= 1e-5 * tolerance,
    );
  const found = [paths.filter(isClosed)];
  const networks: Network[] = [];
  const inner: Bezier[][] = [];
  const join = (curves: readonly Bezier[]): Bezier[] => {
    const network = new Network(curves, tolerance, REACH * size);
    const loose = network.prune();
    inner.push(removeInnerLines(network, tolerance));
    found.push(network.takeLoops());
    networks.push(network);
    return loose;
  };
  let loose = join(paths.filter((path) => !isClosed(path)).flat());
  if (loose.length > 0) loose = join(splitAtOverlaps(loose, tolerance));

  const all = found.flat();
  const loops = distinct(all, 4 * tolerance);
  const strays = checkLoose(loose, loops, size);
  const gaps = networks.flatMap((network) => network.gaps).sort((a, b) => b.width - a.width);
  const duplicates = networks.reduce((sum, own) => sum + own.duplicates, all.length - loops.length);
  const notes: string[] = [];
  if (gaps.length > 0)
    notes.push(
      `Closed ${counted(gaps.length, 'gap')} between curves, the widest ${brief(gaps[0].width)} at ${formatPoint(gaps[0].place)}.`,
    );
  if (duplicates > 0) notes.push(`Dropped ${counted(duplicates, 'duplicate curve')}.`);
  if (strays.length > 0)
    notes.push(
      `Ignored ${counted(strays.length, 'open line')} that no loop needs, the longest from ${formatPoint(strays[0].curves[0].start)}.`,
    );
  const lines = inner.flat();
  if (lines.length > 0)
    notes.push(
      `Ignored ${counted(lines.length, 'curve')} across the inside, one from ${formatPoint(lines[0].start)}.`,
    );
  return { loops, notes };
}
