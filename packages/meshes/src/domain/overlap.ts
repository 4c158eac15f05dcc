// Finds, for the elements of one domain, those of another whose polynomials stand for them. A field
// on the first can then be read on the second, whether the grid, the shape or neither has changed.

import { InputError } from '@cutfem/expressions';
import { Cell, mapPoint, Rule, type Vector } from '@cutfem/quadrature';
import type { Location } from './locate.js';
import type { CellSet, Domain, Overlap } from './types.js';

export const NO_ELEMENT = -1;
export const SEVERAL_ELEMENTS = -2;

/** A polynomial is continued to points at most this many of the source's cells beyond them. */
const MAX_REACH = 3;
/** A point is moved by this share towards its element's inside, to settle which side of a face it is on. */
const NUDGE = 1e-7;
/** A gap below this is rounding. */
const TOUCHING = 1e-9;

const between = (a: Vector, b: Vector, share: number): Vector =>
  a.map((x, i) => x + share * (b[i] - x));

const distance = (a: Vector, b: Vector): number =>
  Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** Whether the materials of two domains can be matched by their numbers. */
const isSameDivision = (a: Domain, b: Domain): boolean =>
  a.materials?.shapes.length === b.materials?.shapes.length;

function leastBy<T>(items: readonly T[], cost: (item: T) => number): T {
  if (items.length === 1) return items[0];
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

export class DomainOverlap implements Overlap {
  /** The counterparts in cells where the source has several elements. */
  private readonly settled = new Map<number, number>();
  private readonly rule = new Rule();
  private readonly sourceCell: Cell;
  private readonly targetCell: Cell;

  constructor(
    private readonly source: Domain,
    private readonly target: Domain,
  ) {
    this.sourceCell = new Cell(source.mesh.reference);
    this.targetCell = new Cell(target.mesh.reference);
  }

  counterpart(element: number): number {
    if (this.source === this.target) return element;
    const found = this.source.elementsOf(this.target.cellOf(element));
    if (found.length < 2) return found[0] ?? NO_ELEMENT;
    const own = this.settled.get(element) ?? this.choose(element, found);
    this.settled.set(element, own);
    return own;
  }

  /** Chooses an element's counterpart where the source has several elements in its cell. */
  private choose(element: number, all: readonly number[]): number {
    const { source, target } = this;
    const theirs = target.elementsOf(target.cellOf(element));
    const isSameCut =
      source.shape === target.shape &&
      source.divider === target.divider &&
      isSameDivision(source, target) &&
      source.cracks?.shapes === target.cracks?.shapes;
    if (isSameCut && theirs.length === all.length) return all[theirs.indexOf(element)];
    const sameSide = all.filter((own) => this.isOnSideOf(own, element));
    const candidates = sameSide.length > 0 ? sameSide : all;
    if (candidates.length === 1) return candidates[0];
    const points = this.samplesOf(element);
    const gaps = candidates.map((own) => Math.min(...points.map((at) => source.gapTo(own, at))));
    if (gaps.filter((gap) => gap < TOUCHING).length > 1) return SEVERAL_ELEMENTS;
    return candidates[gaps.indexOf(Math.min(...gaps))];
  }

  /** If both domains have an interface, each side reads its own, though the interface may have moved. */
  private isOnSideOf(own: number, element: number): boolean {
    const { source, target } = this;
    if (isSameDivision(source, target))
      return source.materialOf(own) === target.materialOf(element);
    return !source.divider || !target.divider || source.sideOf(own) === target.sideOf(element);
  }

  /** Reference points that are spread over a target's element, and lie in its part of the cell. */
  private samplesOf(element: number): Vector[] {
    const { target, targetCell: cell, rule } = this;
    target.load(element, cell);
    if (target.isPlain(element)) cell.addRule(7, rule.clear());
    else target.cutOf(element, cell).volume(2, rule.clear());
    const { weights, points, count } = rule;
    const heaviest = weights.subarray(0, count).reduce((a, b) => Math.max(a, b), 0);
    // Only points of clearly positive weight are taken, since some cutters have points outside the
    // shape that cancel each other.
    return Array.from({ length: count }, (_, q) => q)
      .filter((q) => weights[q] >= 1e-3 * heaviest)
      .map((q) => Array.from(points.subarray(3 * q, 3 * q + 3)));
  }

  locate(element: number, points: readonly Vector[], within: CellSet): Location[] | undefined {
    const { source, target } = this;
    const own = source.mesh === target.mesh ? this.counterpart(element) : NO_ELEMENT;
    if (within.has(own) && this.isOnSideOf(own, element))
      return points.map((reference) => ({ element: own, reference }));
    // A walk from inside the element stays on its piece of the source, even to a point across a slot.
    const { vertices } = target.mesh.reference;
    const middle = [0, 1, 2].map(
      (i) => vertices.reduce((sum, v) => sum + v[i], 0) / vertices.length,
    );
    const isPlain = target.isPlain(element);
    const samples = isPlain ? [middle] : this.samplesOf(element);
    const starts = new Map<Vector, number | undefined>();
    const found: Location[] = [];
    for (const point of points) {
      const sample = leastBy(samples, (other) => distance(other, point));
      const near = this.positionOf(element, between(point, sample, NUDGE));
      // An uncut cell lies wholly in the domain, so the walk may start at the point itself.
      let start = isPlain ? this.nearest(near, element, within, 0) : undefined;
      if (start === undefined) {
        if (!starts.has(sample))
          starts.set(sample, this.nearest(this.positionOf(element, sample), element, within));
        start = starts.get(sample);
      }
      if (start === undefined) return undefined;
      const end = this.walk(start, near, within);
      found.push({ element: end, reference: this.pullBack(end, this.positionOf(element, point)) });
    }
    return found;
  }

  /** Whether both meshes have the same map or none, so that no map need be inverted. */
  private get sharesCoordinates(): boolean {
    const { mesh } = this.source;
    return mesh.map === this.target.mesh.map && !mesh.isoparametric;
  }

  /** A target's reference point, in the grids' coordinates if they share them, and else in space. */
  private positionOf(element: number, reference: Vector): Vector {
    const { target, targetCell: cell } = this;
    target.load(element, cell);
    const point = mapPoint(cell.frame, reference);
    if (this.sharesCoordinates) return point;
    return (target.mesh.map?.jetAt(point, cell.centre)[0] ?? point).slice(0, target.spaceDim);
  }

  private pullBack(own: number, position: Vector): Vector {
    if (!this.sharesCoordinates) return this.source.referenceOf(own, position);
    this.source.load(own, this.sourceCell);
    return this.sourceCell.pullBack(position);
  }

  private outside(own: number, position: Vector): number {
    return Math.max(0, this.source.mesh.reference.distanceOutside(this.pullBack(own, position)));
  }

  /** The source's element that is nearest to a position, within some cells of it. */
  private nearest(
    position: Vector,
    element: number,
    within: CellSet,
    reach = MAX_REACH,
  ): number | undefined {
    const { source } = this;
    const { mesh } = source;
    const places = this.sharesCoordinates ? [position] : source.toGrid(position, reach > 0);
    let otherSide: number | undefined;
    for (let cells = 0; cells <= reach; cells++) {
      const radius = (cells + TOUCHING) * Math.max(...mesh.cellSize);
      const near = places
        .flatMap((place) => mesh.cellsNear(place, radius))
        .flatMap((cell) => source.elementsOf(cell))
        .filter((own) => within.has(own));
      const best = (candidates: number[]): number | undefined => {
        if (candidates.length < 2) return candidates[0];
        const apart = candidates.map((own) => this.outside(own, position));
        const least = Math.min(...apart);
        const closest = candidates.filter((_, k) => apart[k] <= least + TOUCHING);
        return leastBy(closest, (own) => source.gapTo(own, this.pullBack(own, position)));
      };
      const found = best(near.filter((own) => this.isOnSideOf(own, element)));
      if (found !== undefined) return found;
      otherSide ??= reach > 0 ? best(near) : undefined;
    }
    return otherSide;
  }

  /** Steps from neighbour to neighbour, for as long as that comes closer to a position. */
  private walk(start: number, position: Vector, within: CellSet): number {
    const { source } = this;
    const { faces } = source.mesh.reference;
    /**
     * How far the position lies beyond a cell's faces, summed over them. The largest distance alone
     * would not fall at each step towards a diagonal neighbour.
     */
    const excess = (own: number): number => {
      const point = this.pullBack(own, position);
      const height = ({ normal, frame }: (typeof faces)[number]): number =>
        normal.reduce((sum, n, i) => sum + n * (point[i] - frame[i]), 0);
      return faces.reduce((sum, face) => sum + Math.max(0, height(face)), 0);
    };
    let [own, left] = [start, excess(start)];
    while (left > 0) {
      const next = source.allNeighbours(own).filter((other) => within.has(other));
      const excesses = next.map(excess);
      const least = Math.min(...excesses);
      if (!(least < left)) break;
      const closest = next.filter((_, k) => excesses[k] === least);
      own = leastBy(closest, (other) => source.gapTo(other, this.pullBack(other, position)));
      left = least;
    }
    return own;
  }
}

export function checkComparable(source: Domain, target: Domain): void {
  if (source.dim === target.dim && source.spaceDim === target.spaceDim) return;
  throw new InputError(`A field in ${source.dim}D has no values on a domain in ${target.dim}D.`);
}
