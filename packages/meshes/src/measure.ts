import { and, InputError, not, ONE, type Scalar } from '@cutfem/expressions';
import {
  Cell,
  checkOrder,
  compose,
  mapPoint,
  Rule,
  type Splits,
  type Vector,
} from '@cutfem/quadrature';
import type { CellSet } from './cell-set.js';
import { type Condition, Filter, parseCondition } from './condition.js';
import type { Domain } from './domain.js';

/** One part of a measure, with its rule. A reader refills it as it goes. */
export class Site {
  /** The element, and its cell, on each side. */
  readonly elements: Int32Array = new Int32Array(2);
  readonly cells: readonly Cell[];
  /** Its points are in the reference coordinates of side 0. */
  readonly rule: Rule = new Rule();
  /** Sites with the same shape number have the same rule and are translates; −1 promises nothing. */
  shape = -1;

  constructor(domains: readonly Domain[]) {
    this.cells = domains.map(({ mesh }) => new Cell(mesh.reference));
  }

  /** The map from the reference coordinates of one side to those of the other. */
  transfer(from: number, to: number): readonly number[] {
    const { frame, inverse } = this.cells[to];
    const shifted = this.cells[from].frame.map((entry, k) => (k < 3 ? entry - frame[k] : entry));
    const linear = [0, 1, 2].flatMap((i) => [inverse[i], inverse[3 + i], inverse[6 + i]]);
    return compose([0, 0, 0, ...linear], shifted);
  }

  /** The physical position of a point. */
  position(q: number): Vector {
    return mapPoint(this.cells[0].frame, Array.from(this.rule.points.subarray(3 * q, 3 * q + 3)));
  }
}

/** What a rule is asked to do. */
export interface RuleRequest {
  /** On whole boxes, the degree in each variable that is exact; otherwise the total degree. */
  readonly order: number;
  /** The total degree on cut cells and on the boundary. */
  readonly cutOrder: number;
  readonly splits?: Splits;
}

/** What defines a kind of measure. */
export interface MeasureParts {
  /** The domain whose elements lie on each side: one entry, or two for faces, patches and interfaces. */
  readonly domains: readonly Domain[];
  readonly hasNormal: boolean;
  /** For each side, the element of each site. Sites of one shape should be consecutive. */
  readonly elements: readonly Int32Array[];
  shapeOf(index: number): number;
  /** Appends the rule of a site whose cells are loaded. */
  fill(index: number, site: Site, request: RuleRequest): void;
}

/** A set with a quadrature rule: what a term of a weak form is integrated over. */
export class Measure {
  /** @internal Measures come from a domain or a cell set. */
  constructor(
    /** How messages refer to it. */
    readonly name: string,
    /** @internal */
    readonly parts: MeasureParts,
    private readonly condition?: Scalar,
  ) {}

  get domain(): Domain {
    return this.parts.domains[0];
  }

  /** The number of sites: cells, faces or patches. */
  get count(): number {
    return this.parts.elements[0].length;
  }

  /** The part where a condition on position and normal holds. It is split exactly where that ends. */
  where(condition: Condition): Measure {
    const own = parseCondition(condition, this.domain.dim, this.parts.hasNormal);
    return new Measure(this.name, this.parts, this.condition ? and(this.condition, own) : own);
  }

  /** @internal What is left when parts that `where` made of it are taken away. */
  without(parts: readonly Measure[]): Measure {
    return this.where(parts.reduce((rest, part) => and(not(part.condition ?? ONE), rest), ONE));
  }

  /** The sites that lie in a set of cells, on each side that belongs to the set's domain. */
  on(set: CellSet): Measure {
    const { parts } = this;
    if (set === this.domain.active) return this;
    const sides = parts.elements.filter((_, side) => parts.domains[side] === set.domain);
    if (sides.length === 0)
      throw new InputError(`The cells belong to another domain than ${this.name}.`);
    const indices = sides[0].map((_, index) => index);
    const kept = indices.filter((index) => sides.every((side) => set.has(side[index])));
    const subset: MeasureParts = {
      ...parts,
      elements: parts.elements.map((side) => kept.map((index) => side[index])),
      shapeOf: (index) => parts.shapeOf(kept[index]),
      fill: (index, site, request) => parts.fill(kept[index], site, request),
    };
    return new Measure(this.name, subset, this.condition);
  }

  /** @internal */
  shapeOf(index: number): number {
    return this.condition ? -1 : this.parts.shapeOf(index);
  }

  /** The element loop: a function that loads a site by its number, with a rule of this order. */
  reader(order: number, cutOrder: number = order): (index: number) => Site {
    checkOrder(order);
    const { domains, elements } = this.parts;
    const filter = this.condition && new Filter(this.condition, this.domain.mesh.extent);
    const request = { order, cutOrder, splits: filter?.splits };
    const site = new Site(domains);
    return (index) => {
      for (let side = 0; side < domains.length; side++) {
        site.elements[side] = elements[side][index];
        domains[side].load(site.elements[side], site.cells[side]);
      }
      const shape = this.shapeOf(index);
      if (shape >= 0 && shape === site.shape) return site;
      site.shape = shape;
      site.rule.clear();
      this.parts.fill(index, site, request);
      filter?.apply(site.rule, site.cells[0]);
      return site;
    };
  }

  /** Its length, area or volume. */
  size(order = 5): number {
    const read = this.reader(order);
    let total = 0;
    for (let index = 0; index < this.count; index++) total += read(index).rule.total;
    return total;
  }

  /** The elements of its first side in which it has any points. */
  support(): CellSet {
    const read = this.reader(1);
    const found = new Set(this.parts.elements[0].filter((_, index) => read(index).rule.count > 0));
    return this.domain.active.filter((element) => found.has(element), `the cells of ${this.name}`);
  }

  isEmpty(): boolean {
    const read = this.reader(1);
    for (let index = 0; index < this.count; index++) if (read(index).rule.count > 0) return false;
    return true;
  }
}

/** The items reordered by shape number, with −1 first and the order within a shape kept. */
export function groupByShape(items: Int32Array, shapeOf: (item: number) => number): Int32Array {
  const starts: number[] = [0];
  for (let k = 0; k < items.length; k++) {
    const slot = shapeOf(items[k]) + 2;
    while (starts.length <= slot) starts.push(0);
    starts[slot]++;
  }
  for (let slot = 1; slot < starts.length; slot++) starts[slot] += starts[slot - 1];
  const grouped = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) grouped[starts[shapeOf(items[k]) + 1]++] = items[k];
  return grouped;
}
