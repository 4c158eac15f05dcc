import { and, InputError, not, ONE, or, type Scalar, ZERO } from '@cutfem/expressions';
import { checkOrder, Splits } from '@cutfem/quadrature';
import { sharedLoop } from '@cutfem/solvers';
import { wallsOf } from '../background/mesh.js';
import type { CellSet } from '../domain/cell-set.js';
import type { Domain } from '../domain/domain.js';
import {
  type Condition,
  Filter,
  type PartNames,
  PartVerdicts,
  parseCondition,
} from './condition.js';
import { RuleMapping } from './mapping.js';
import { Site, transferred } from './site.js';
import { nameWallPoints, partsOf } from './wall-parts.js';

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
  /** Present if it is some of the domain itself, or of its boundary. */
  readonly role?: 'interior' | 'boundary';
  /** Whether even a continuous function has a value on each side. */
  readonly isInterface?: boolean;
  /** How many whole cells make each site. Each has an equal share of the points, side by side. */
  readonly wholeCells?: 1 | 2;
  /** The degree of the polynomials that fields lose on each site: see `Measure.fluctuations`. */
  readonly removedDegree?: number;
  /** For each side, the element of each site. Sites of one shape should be consecutive. */
  readonly elements: readonly Int32Array[];
  shapeOf(index: number): number;
  /** Appends the rule of a site whose cells are loaded. */
  fill(index: number, site: Site, request: RuleRequest): void;
  /** Conditions across whose changes no piece of a rule may lie. */
  readonly breaks?: readonly Scalar[];
  /** The last step, once the rule is physical and filtered. */
  finish?(site: Site): void;
}

/** From this order, rules on curved cuts give sizes to about eight digits. */
const FAIR_ORDER = 3;

const MAX_REMOVED_DEGREE = 10;

const MAX_RANGES = 256;
const MIN_RANGE = 200;

/** A set with a quadrature rule: what a term of a weak form is integrated over. */
export class Measure {
  /** The size of each site that is unlike the others, where assembly has found it; else 0. */
  private knownSizes: Float64Array | undefined;

  /** @internal Measures come from a domain or a cell set. */
  constructor(
    /** How messages refer to it. */
    readonly name: string,
    /** @internal */
    readonly parts: MeasureParts,
    private readonly condition?: Scalar,
  ) {}

  /** The domain that it belongs to. With two, that of side 0. */
  get domain(): Domain {
    return this.parts.domains[0];
  }

  /** @internal The named parts of the boundary, which only surfaces have. */
  get partNames(): PartNames {
    return this.parts.hasNormal ? partsOf(this.domain.mesh, this.domain.shape) : [];
  }

  /** The number of sites: cells, faces or patches. */
  get count(): number {
    return this.parts.elements[0].length;
  }

  /** The part where a condition on position and normal holds. It is split exactly where that ends. */
  where(condition: Condition): Measure {
    const own = parseCondition(
      condition,
      this.domain.spaceDim,
      this.parts.hasNormal,
      this.partNames,
    );
    return new Measure(this.name, this.parts, this.condition ? and(this.condition, own) : own);
  }

  /** @internal What is left when parts that `where` made of it are taken away. */
  without(parts: readonly Measure[]): Measure {
    return this.where(parts.reduce((rest, part) => and(not(part.condition ?? ONE), rest), ONE));
  }

  /** @internal The same set, with no piece of a rule across a change in any of these conditions. */
  splitAt(conditions: readonly Scalar[]): Measure {
    if (conditions.length === 0) return this;
    const { parts } = this;
    const breaks = [...(parts.breaks ?? []), ...conditions];
    return this.withParts({ ...parts, breaks, shapeOf: () => -1 });
  }

  /** @internal The union of parts that `where` made of it. */
  anyOf(parts: readonly Measure[]): Measure {
    const condition = parts.reduce((all, part) => or(part.condition ?? ONE, all), ZERO);
    return parts.length === 1 ? parts[0] : this.where(condition);
  }

  /** @internal The part of a boundary that lies on the walls of the mesh, or on some of a grid's. */
  onWalls(chosen?: readonly number[]): Measure {
    const { domain, parts } = this;
    const fill: MeasureParts['fill'] = (index, { cells: [cell], rule }, { cutOrder, splits }) => {
      const walls = wallsOf(domain.mesh, domain.cellOf(parts.elements[0][index]));
      for (const face of walls.filter((wall) => chosen?.includes(wall) ?? true))
        domain.cutOf(parts.elements[0][index], cell).face(face, true, cutOrder, rule, splits);
    };
    return this.withParts({ ...parts, fill });
  }

  /** @internal The rest of a boundary: what is immersed in the mesh. */
  offWalls(): Measure {
    const { domain, parts } = this;
    const fill: MeasureParts['fill'] = (index, { cells: [cell], rule }, { cutOrder, splits }) => {
      const element = parts.elements[0][index];
      const cut = domain.cutOf(element, cell);
      cut.surface(cutOrder, rule, splits);
      for (const face of cell.reference.faces.keys()) {
        if (domain.mesh.neighbour(domain.cellOf(element), face) >= 0)
          cut.face(face, false, cutOrder, rule, splits);
      }
    };
    return this.withParts({ ...parts, fill }).trimmed();
  }

  /**
   * The same whole cells or patches, on which a field stands for what its L² projection on the
   * polynomials of a total degree leaves. On a patch, that is `jump(u)`.
   */
  fluctuations(degree: number): Measure {
    const { parts, name } = this;
    if (parts.wholeCells !== parts.domains.length || this.isPart)
      throw new InputError(`Fluctuations are taken on whole cells or patches, not on ${name}.`);
    if (!Number.isInteger(degree) || degree < 0 || degree > MAX_REMOVED_DEGREE) {
      throw new InputError(
        `A projection's degree is a whole number from 0 to ${MAX_REMOVED_DEGREE}, not ${degree}.`,
      );
    }
    const fill: MeasureParts['fill'] = (index, site, request) =>
      parts.fill(index, site, { ...request, order: Math.max(request.order, 2 * degree) });
    return this.withParts({ ...parts, fill, removedDegree: degree });
  }

  /** The sites that lie in a set of cells, on each side that belongs to the set's domain. */
  on(set: CellSet): Measure {
    if (set === this.domain.active) return this;
    const all = this.sidesIn(set);
    // A set on one side of an interface selects by that side.
    const sides = this.parts.isInterface ? all.filter((side) => side.some((e) => set.has(e))) : all;
    return this.sites((index) => sides.length > 0 && sides.every((side) => set.has(side[index])));
  }

  /** The sites that have a cell of a set on at least one side. */
  touching(set: CellSet): Measure {
    const sides = this.sidesIn(set);
    return this.sites((index) => sides.some((side) => set.has(side[index])));
  }

  /** @internal The sites that this rank counts. */
  get owned(): Measure {
    const { domain, parts } = this;
    return domain.slab ? this.sites((index) => domain.owns(parts.elements[0][index])) : this;
  }

  /** @internal Without the sites that have no points. */
  trimmed(): Measure {
    const read = this.reader(1);
    return this.sites((index) => read(index).rule.count > 0);
  }

  /** @internal The same condition on other sites. */
  withParts(parts: MeasureParts): Measure {
    return new Measure(this.name, parts, this.condition);
  }

  /** @internal Whether `where` made it, so that some of its sites may be empty. */
  get isPart(): boolean {
    return this.condition !== undefined;
  }

  private sidesIn(set: CellSet): Int32Array[] {
    const { elements, domains } = this.parts;
    const sides = elements.filter((_, side) => domains[side] === set.domain);
    if (sides.length > 0) return sides;
    throw new InputError(`The cells belong to another domain than ${this.name}.`);
  }

  private sites(accept: (index: number) => boolean): Measure {
    const { parts } = this;
    const kept = parts.elements[0].map((_, index) => index).filter(accept);
    return this.withParts({
      ...parts,
      elements: parts.elements.map((side) => kept.map((index) => side[index])),
      shapeOf: (index) => parts.shapeOf(kept[index]),
      fill: (index, site, request) => parts.fill(kept[index], site, request),
    });
  }

  /** @internal */
  shapeOf(index: number): number {
    return this.condition ? -1 : this.parts.shapeOf(index);
  }

  /** The element loop: a function that loads a site by its number, with a rule of this order. */
  reader(order: number, cutOrder: number = order): (index: number) => Site {
    checkOrder(order);
    const { domains, elements, hasNormal, breaks = [] } = this.parts;
    const { map, wallParts, isoparametric } = this.domain.mesh;
    const filter = this.condition && new Filter(this.condition, this.domain.extent);
    const conditions = [...breaks, ...(this.condition ? [this.condition] : [])];
    const splits = conditions.length > 0 ? new Splits(conditions) : undefined;
    const request = { order, cutOrder, splits: splits?.isEmpty ? undefined : splits };
    const verdicts = this.parts.role === 'boundary' ? PartVerdicts.of(this.condition) : undefined;
    const mapping = map && new RuleMapping(map, hasNormal);
    const site = new Site(domains);
    const isApart = domains[1]?.mesh.isoparametric === this.domain.mesh;
    return (index) => {
      for (let side = 0; side < domains.length; side++) {
        site.elements[side] = elements[side][index];
        domains[side].load(site.elements[side], site.cells[side]);
      }
      const shape = this.shapeOf(index);
      if (shape >= 0 && shape === site.shape) return site;
      site.shape = shape;
      site.rule.clear();
      const verdict = verdicts?.on(this.domain.partsIn(site.elements[0]));
      if (verdict === false) return site;
      if (mapping && splits) {
        const cell = this.domain.cellOf(site.elements[0]);
        const isWhole = isoparametric && !isoparametric.maySplit(cell, splits);
        request.splits = isWhole ? undefined : mapping.splitsIn(splits, site.cells[0]);
      }
      this.parts.fill(index, site, request);
      if (wallParts && hasNormal) nameWallPoints(this.domain, site.elements[0], site.rule);
      mapping?.apply(site.rule, site.cells[0]);
      if (!verdict) filter?.apply(site);
      if (isApart) site.farPoints = transferred(site);
      this.parts.finish?.(site);
      return site;
    };
  }

  /** @internal Whether rules of this order are worth keeping the sizes of. */
  learnsFrom(cutOrder: number): boolean {
    return (
      cutOrder >= FAIR_ORDER && (this === this.domain.interior || this === this.domain.boundary)
    );
  }

  /** @internal */
  learnSizes(sizes: Float64Array): void {
    this.knownSizes = sizes;
  }

  /** @internal Ranges of sites, for threads. They are the same for any number of those. */
  get ranges(): number[] {
    const count = Math.min(MAX_RANGES, Math.ceil(this.count / MIN_RANGE));
    return Array.from({ length: count + 1 }, (_, k) => Math.round((k * this.count) / count) || 0);
  }

  /** Its length, area or volume. With no order, it reuses the rules of the last solve. */
  size(order?: number): number {
    const { ranges, domain, parts } = this;
    const read = this.reader(order ?? 5);
    const known = order === undefined ? this.knownSizes : undefined;
    const sums = sharedLoop(ranges.length - 1, 1, (task, out) => {
      let [lost, size, before] = [0, 0, -1];
      for (let index = ranges[task]; index < ranges[task + 1]; index++) {
        if (!domain.owns(parts.elements[0][index])) continue;
        const shape = this.shapeOf(index);
        if (shape < 0 || shape !== before) size = known?.[index] || read(index).rule.total;
        before = shape;
        // Kahan's summation: equal cells round alike, so a plain sum drifts with their number.
        const next = out[0] + (size - lost);
        lost = next - out[0] - (size - lost);
        out[0] = next;
      }
    });
    return domain.total(Float64Array.of(sums.reduce((a, b) => a + b, 0)))[0];
  }

  /** The elements of its first side in which it has any points. */
  support(): CellSet {
    const read = this.reader(1);
    const found = new Set(this.parts.elements[0].filter((_, index) => read(index).rule.count > 0));
    return this.domain.active.filter((element) => found.has(element), `the cells of ${this.name}`);
  }

  /** Whether no site has any point. */
  isEmpty(): boolean {
    const read = this.reader(1);
    let index = 0;
    while (index < this.count && read(index).rule.count === 0) index++;
    return this.domain.total(Float64Array.of(this.count - index))[0] === 0;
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
