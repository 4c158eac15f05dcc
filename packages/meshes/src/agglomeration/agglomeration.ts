// Good and bad cells. A bad cell holds too little of the domain to control a polynomial, and
// borrows that of a good one nearby, its root.

import { checkOptions, InputError } from '@cutfem/expressions';
import { Cell, type Vector } from '@cutfem/quadrature';
import { nearestImage } from '../background/closed-axes.js';
import { levelsBetween, UNSHARED } from '../background/mesh.js';
import type { CellSet, Domain, Measure } from '../domain/types.js';

/** How cells are sorted into good and bad. */
export interface AgglomerationOptions {
  /** A cell is good if the domain fills at least this share of it. Default 0.25, or 0.75 for a space. */
  readonly threshold?: number;
}

/** A polynomial is not extended further than this from its cell's centre, in cells. */
const MAX_REACH = 3.5;

/** The distance from a cell's centre to a point, divided by the cell's size in that direction. */
export function reachOf(cell: Cell, point: Vector): number {
  const offset = [0, 1, 2].map((i) => (point[i] ?? 0) - cell.centre[i]);
  const distance = Math.hypot(...offset);
  const [x, y, z] = offset.map((entry) => entry / distance);
  return distance === 0 ? 0 : distance / cell.sizeAlong(x, y, z);
}

/** The centre of the domain's part in each of some cells. */
function centroidsOf(set: CellSet): Map<number, Vector> {
  const measure = set.domain.interior.on(set);
  const read = measure.reader(0);
  const centroids = new Map<number, Vector>();
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    const { count, weights, total } = site.rule;
    const sum = [0, 0, 0];
    for (let q = 0; q < count; q++) {
      for (const [i, x] of site.gridPosition(q).entries()) sum[i] += (x * weights[q]) / total;
    }
    centroids.set(site.elements[0], sum);
  }
  return centroids;
}

/** A domain's cells, sorted by how well it fills them, with a good root for each bad one. */
export class Agglomeration {
  /** The cells of which the domain fills at least the threshold. */
  readonly good: CellSet;
  /** The other active cells. */
  readonly bad: CellSet;
  /** The bad cells that have no good one near, as on a thin part. Each is its own root. */
  readonly stranded: CellSet;
  private readonly roots = new Map<number, number>();

  /** @internal Use {@link agglomerate}. */
  constructor(
    /** The domain whose cells are sorted. */
    readonly domain: Domain,
    threshold: number,
  ) {
    const isGood = (element: number): boolean =>
      !domain.isCut(element) || (threshold < 1 && domain.volumeFraction(element) >= threshold);
    this.good = domain.active.filter(isGood, 'the good cells');
    this.bad = domain.active.filter((element) => !isGood(element), 'the bad cells');
    this.grow();
    this.stranded = this.bad.filter((element) => !this.roots.has(element), 'the stranded cells');
  }

  /**
   * Gives each bad cell the nearest root that one of its neighbours has, and repeats until no root
   * changes.
   */
  private grow(): void {
    const { domain, roots, good } = this;
    const cell = new Cell(domain.mesh.reference);
    const centroids = centroidsOf(this.bad);
    const reaches = new Map<number, number>();
    for (let changed = true; changed; ) {
      changed = false;
      for (const [element, centroid] of centroids) {
        for (const next of domain.allNeighbours(element)) {
          const root = good.has(next) ? next : roots.get(next);
          if (root === undefined || root === roots.get(element)) continue;
          domain.load(root, cell);
          // A finer root's polynomial must be continued that much further, to the cell's far nodes.
          const levels = levelsBetween(domain.mesh, domain.cellOf(root), domain.cellOf(element));
          const reach =
            reachOf(cell, nearestImage(domain.mesh, centroid, cell)) + Math.max(0, 2 ** levels - 1);
          if (reach >= (reaches.get(element) ?? MAX_REACH)) continue;
          reaches.set(element, reach);
          roots.set(element, root);
          changed = true;
        }
      }
    }
  }

  /** A good element is its own root. */
  rootOf(element: number): number {
    return this.roots.get(element) ?? element;
  }

  /**
   * The same measure with a second side, each cell's root. There `plus(u)` is the root's polynomial
   * extended, `minus(u)` is the cell's own, and `jump(u)` is what the extension misses by.
   */
  withRoots(measure: Measure): Measure {
    const { definition, name } = measure;
    if (definition.domains.length !== 1 || measure.domain !== this.domain)
      throw new InputError(
        `Roots are added to a one-sided measure of their domain, not to ${name}.`,
      );
    const [own] = definition.elements;
    return measure.redefined({
      ...definition,
      domains: [this.domain, this.domain],
      elements: [own, own.map((element) => this.rootOf(element))],
      ruleKeyOf: () => UNSHARED,
    });
  }
}

/** Sorts a domain's cells into good and bad, and gives each bad one a good root. */
export function agglomerate(domain: Domain, options: AgglomerationOptions = {}): Agglomeration {
  checkOptions('agglomerate', options, ['threshold']);
  const { threshold = 0.25 } = options;
  if (!(threshold >= 0 && threshold <= 1))
    throw new InputError(`A threshold is a share of a cell, from 0 to 1, not ${threshold}.`);
  return new Agglomeration(domain, threshold);
}
