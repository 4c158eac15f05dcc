import type { GridMap } from '@cutfem/geometry';
import { Cell, compose, mapPoint, Rule, type Vector } from '@cutfem/quadrature';
import { frameBeside } from '../background/closed-axes.js';
import { type Mesh, UNSHARED } from '../background/mesh.js';

/** What a site needs of a domain. */
interface Elements {
  readonly mesh: Mesh;
  cellOf(element: number): number;
}

/** One cell, face or patch of a measure, with its rule. A reader refills it as it goes. */
export class Site {
  /** The element on each side. A measure with one side uses entry 0. */
  readonly elements: Int32Array = new Int32Array(2);
  /** The cell of each of those. */
  readonly cells: readonly Cell[];
  /** Its points are in the reference coordinates of side 0. */
  readonly rule: Rule = new Rule();
  /** Sites with equal keys are translates and share one rule. A site with a rule of its own has the key `UNSHARED`. */
  ruleKey: number = UNSHARED;
  /** @internal On a seam, or between isoparametric cells: the points in the reference coordinates of side 1. */
  farPoints: Float64Array | undefined;
  /** @internal Its number in its measure. */
  index = 0;
  private readonly map: GridMap | undefined;

  /** @internal Sites come from `Measure.reader`. */
  constructor(
    private readonly domains: readonly Elements[],
    private readonly curvaturesOf: (index: number) => Float64Array,
  ) {
    this.map = domains[0].mesh.map;
    this.cells = domains.map(({ mesh }) => new Cell(mesh.reference));
  }

  /** @internal The shape operator at each point, laid out as `Rule.curvatures`. It is found on demand. */
  get curvatures(): Float64Array {
    return this.curvaturesOf(this.index);
  }

  /** The map from the reference coordinates of one side to those of the other. */
  transfer(from: number, to: number): readonly number[] {
    const cellOn = (side: number): number => this.domains[side].cellOf(this.elements[side]);
    const { isoparametric } = this.domains[0].mesh;
    if (isoparametric) return isoparametric.transfer(cellOn(from), cellOn(to));
    const { frame, inverse } = this.cells[to];
    const shifted = this.frameBeside(from, to).map((entry, k) =>
      k < 3 ? entry - frame[k] : entry,
    );
    const linear = [0, 1, 2].flatMap((i) => [inverse[i], inverse[3 + i], inverse[6 + i]]);
    return compose([0, 0, 0, ...linear], shifted);
  }

  /** @internal One side's frame, as the other side sees it. They differ across the seam of a closed grid. */
  frameBeside(side: number, other: number): readonly number[] {
    return frameBeside(this.domains[other].mesh, this.cells[side], this.cells[other]);
  }

  /** The physical position of a point. */
  position(q: number): Vector {
    const point = this.gridPosition(q);
    return this.map?.jetAt(point, this.cells[0].centre)[0] ?? point;
  }

  /** The same in the mesh's own coordinates, which differ if it is mapped. */
  gridPosition(q: number): Vector {
    const { points } = this.rule;
    return mapPoint(this.cells[0].frame, [points[3 * q], points[3 * q + 1], points[3 * q + 2]]);
  }
}

/** A site's points in the reference coordinates of side 1. */
export function transferred(site: Site): Float64Array {
  const frame = site.transfer(0, 1);
  const { points, count } = site.rule;
  const far = new Float64Array(3 * count);
  for (let at = 0; at < far.length; at += 3)
    far.set(mapPoint(frame, [points[at], points[at + 1], points[at + 2]]), at);
  return far;
}
