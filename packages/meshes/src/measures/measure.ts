import {
  and,
  InputError,
  NORMAL,
  neg,
  not,
  ONE,
  once,
  or,
  type Scalar,
  substitute,
  variable,
  ZERO,
} from '@cutfem/expressions';
import { checkOrder, Splits } from '@cutfem/quadrature';
import { UNSHARED, wallsOf } from '../background/mesh.js';
import type { CellSet, Domain, Measure, MeasureDefinition } from '../domain/types.js';
import {
  type Condition,
  Filter,
  type PartNames,
  PartVerdicts,
  parseCondition,
} from './condition.js';
import { findDataFeatures } from './data-features.js';
import { RuleMapping } from './mapping.js';
import type { RuleTable } from './rule-store.js';
import { Site, transferred } from './site.js';
import { nameWallPoints, partsOf } from './wall-parts.js';

/** From this order, rules on curved cuts give sizes to about eight digits. */
const FAIR_ORDER = 3;

const MAX_REMOVED_DEGREE = 10;

const MAX_RANGES = 256;
const MIN_RANGE = 200;

type RuleMaker = (index: number, site: Site) => void;

/** A measure as a list of sites, each of which gets its rule when it is read. */
export class SiteMeasure implements Measure {
  /** The rules that are kept, by the key "order cutOrder". */
  private readonly tables = new Map<string, { cutOrder: number; table: RuleTable }>();

  constructor(
    readonly name: string,
    readonly definition: MeasureDefinition,
    readonly condition: Scalar | undefined = undefined,
  ) {}

  get domain(): Domain {
    return this.definition.domains[0];
  }

  get partNames(): PartNames {
    return this.definition.hasNormal ? partsOf(this.domain.mesh, this.domain.shape) : [];
  }

  get count(): number {
    return this.definition.elements[0].length;
  }

  where(condition: Condition): Measure {
    const own = parseCondition(
      condition,
      this.domain.spaceDim,
      this.definition.hasNormal,
      this.partNames,
    );
    return new SiteMeasure(
      this.name,
      this.definition,
      this.condition ? and(this.condition, own) : own,
    );
  }

  without(parts: readonly Measure[]): Measure {
    return this.where(parts.reduce((rest, part) => and(not(part.condition ?? ONE), rest), ONE));
  }

  splitAt(conditions: readonly Scalar[]): Measure {
    if (conditions.length === 0) return this;
    const { definition } = this;
    const breaks = [...(definition.breaks ?? []), ...conditions];
    return this.redefined({ ...definition, breaks, ruleKeyOf: () => UNSHARED });
  }

  resolving(formulas: readonly Scalar[]): Measure {
    const { role, isInterface } = this.definition;
    const features = (role || isInterface) && findDataFeatures(this.domain.mesh, formulas);
    return features ? this.redefined({ ...this.definition, features }) : this;
  }

  private hasFeatures(index: number): boolean {
    const { features, elements } = this.definition;
    return features?.cells.has(this.domain.cellOf(elements[0][index])) ?? false;
  }

  anyOf(parts: readonly Measure[]): Measure {
    const condition = parts.reduce((all, part) => or(part.condition ?? ONE, all), ZERO);
    return parts.length === 1 ? parts[0] : this.where(condition);
  }

  onWalls(chosen?: readonly number[]): Measure {
    const { domain, definition } = this;
    const fill: MeasureDefinition['fill'] = (
      index,
      { cells: [cell], rule },
      { cutOrder, splits },
    ) => {
      const walls = wallsOf(domain.mesh, domain.cellOf(definition.elements[0][index]));
      for (const face of walls.filter((wall) => chosen?.includes(wall) ?? true))
        domain.cutOf(definition.elements[0][index], cell).face(face, true, cutOrder, rule, splits);
    };
    return this.redefined({ ...definition, fill });
  }

  offWalls(): Measure {
    const { domain, definition } = this;
    const fill: MeasureDefinition['fill'] = (
      index,
      { cells: [cell], rule },
      { cutOrder, splits },
    ) => {
      const element = definition.elements[0][index];
      const cut = domain.cutOf(element, cell);
      cut.surface(cutOrder, rule, splits);
      for (const face of cell.reference.faces.keys()) {
        if (domain.mesh.neighbour(domain.cellOf(element), face) >= 0)
          cut.face(face, false, cutOrder, rule, splits);
      }
    };
    return this.redefined({ ...definition, fill }).trimmed();
  }

  fluctuations(degree: number): Measure {
    const { definition, name } = this;
    if (definition.wholeCells !== definition.domains.length || this.condition)
      throw new InputError(`Fluctuations are taken on whole cells or patches, not on ${name}.`);
    if (!Number.isInteger(degree) || degree < 0 || degree > MAX_REMOVED_DEGREE) {
      throw new InputError(
        `A projection's degree is a whole number from 0 to ${MAX_REMOVED_DEGREE}, not ${degree}.`,
      );
    }
    const fill: MeasureDefinition['fill'] = (index, site, request) =>
      definition.fill(index, site, { ...request, order: Math.max(request.order, 2 * degree) });
    return this.redefined({ ...definition, fill, removedDegree: degree });
  }

  on(set: CellSet): Measure {
    if (set === this.domain.active) return this;
    const all = this.sidesIn(set);
    // If the set lies on only one side of an interface, sites are chosen by their element on that
    // side.
    const sides = this.definition.isInterface
      ? all.filter((side) => side.some((e) => set.has(e)))
      : all;
    return this.sites((index) => sides.length > 0 && sides.every((side) => set.has(side[index])));
  }

  touching(set: CellSet): Measure {
    const sides = this.sidesIn(set);
    return this.sites((index) => sides.some((side) => set.has(side[index])));
  }

  get owned(): Measure {
    const { domain, definition } = this;
    return domain.slab ? this.sites((index) => domain.owns(definition.elements[0][index])) : this;
  }

  trimmed(): Measure {
    const read = this.reader(1);
    return this.sites((index) => read(index).rule.count > 0);
  }

  redefined(definition: MeasureDefinition): Measure {
    return new SiteMeasure(this.name, definition, this.condition);
  }

  private sidesIn(set: CellSet): Int32Array[] {
    const { elements, domains } = this.definition;
    const sides = elements.filter((_, side) => domains[side] === set.domain);
    if (sides.length > 0) return sides;
    throw new InputError(`The cells belong to another domain than ${this.name}.`);
  }

  sites(accept: (index: number) => boolean): Measure {
    const { definition } = this;
    const kept = definition.elements[0].map((_, index) => index).filter(accept);
    return this.redefined({
      ...definition,
      elements: definition.elements.map((side) => kept.map((index) => side[index])),
      ruleKeyOf: (index) => definition.ruleKeyOf(kept[index]),
      fill: (index, site, request) => definition.fill(kept[index], site, request),
    });
  }

  ruleKeyOf(index: number): number {
    return this.condition || this.hasFeatures(index) ? UNSHARED : this.definition.ruleKeyOf(index);
  }

  keepRules(order: number, cutOrder: number): void {
    this.tableFor(order, cutOrder).isEager = true;
  }

  private tableFor(order: number, cutOrder: number): RuleTable {
    const key = `${order} ${cutOrder}`;
    const table =
      this.tables.get(key)?.table ?? this.domain.rules.newTable(this.definition.hasNormal);
    this.tables.set(key, { cutOrder, table });
    return table;
  }

  reader(order: number, cutOrder: number = order): (index: number) => Site {
    checkOrder(order);
    const { domains, role, isInterface, followsShape } = this.definition;
    // Only the rules that follow the shape are worth keeping.
    const onSurface = role === 'boundary' || isInterface;
    const makeRule = this.ruleMaker(order, cutOrder);
    const table = this.tableFor(order, cutOrder);
    const site = new Site(domains, this.curvatureReader(makeRule, table));
    return (index) => {
      this.loadCells(index, site);
      const key = this.ruleKeyOf(index);
      if (key !== UNSHARED && key === site.ruleKey) return site;
      site.ruleKey = key;
      site.rule.clear();
      const isCostly =
        onSurface ||
        this.hasFeatures(index) ||
        (followsShape && key === UNSHARED) ||
        (role === 'interior' && !domains[0].isPlain(site.elements[0]));
      if (isCostly && table.load(index, site)) return site;
      makeRule(index, site);
      if (isCostly) table.record(index, site);
      return site;
    };
  }

  private loadCells(index: number, site: Site): void {
    const { domains, elements } = this.definition;
    site.index = index;
    for (let side = 0; side < domains.length; side++) {
      site.elements[side] = elements[side][index];
      domains[side].load(site.elements[side], site.cells[side]);
    }
  }

  /** Few forms need curvatures, so a site's rule is made once more, with them, when one asks. */
  private curvatureReader(makeRule: RuleMaker, table: RuleTable): (index: number) => Float64Array {
    let last: { index: number; curvatures: Float64Array } | undefined;
    const compute = (index: number): Float64Array => {
      const site = new Site(this.definition.domains, read);
      const rule = site.rule.withCurvatures();
      this.loadCells(index, site);
      makeRule(index, site);
      return (rule.curvatures as Float64Array).slice(0, 9 * rule.count);
    };
    const read = (index: number): Float64Array => {
      if (last?.index !== index)
        last = { index, curvatures: table.curvaturesOf(index, () => compute(index)) };
      return last.curvatures;
    };
    return read;
  }

  /** A function that fills the empty rule of a site whose cells are loaded. */
  private ruleMaker(order: number, cutOrder: number): RuleMaker {
    const { definition, domain, condition } = this;
    const { domains, hasNormal, breaks = [], features } = definition;
    const { map, wallParts, isoparametric } = domain.mesh;
    const filter = condition && new Filter(condition, domain.extent);
    const conditions = [...breaks, ...(condition ? [condition] : [])];
    const verdicts = definition.role === 'boundary' ? PartVerdicts.of(condition) : undefined;
    const mapping = map && new RuleMapping(map, hasNormal);
    // Without the data's features and with them, as each side sees them.
    const variants = [conditions, [...conditions, ...(features?.conditions ?? [])]].map((own) => [
      once(() => new Splits(own)),
      once(() => new Splits(own.map(withNormalReversed))),
    ]);
    const splitsOn = (site: Site, side: number): Splits | undefined => {
      const [near, far] = variants[Number(this.hasFeatures(site.index))];
      const splits = near();
      if (splits.isEmpty) return undefined;
      if (isoparametric?.maySplit(domain.cellOf(site.elements[side]), splits) === false)
        return undefined;
      const own = side === 0 ? splits : far();
      return mapping?.splitsIn(own, site.cells[side]) ?? own;
    };
    const joinsIsoparametricCells = isoparametric && domains[1]?.mesh === domain.mesh;
    return (index, site) => {
      // A condition on named parts is often the same all over a cell, and then needs no filter.
      const verdict = verdicts?.on(domain.partsIn(site.elements[0]));
      if (verdict === false) return;
      const farSplits = (): Splits | undefined => splitsOn(site, 1);
      definition.fill(index, site, { order, cutOrder, splits: splitsOn(site, 0), farSplits });
      if (wallParts && hasNormal) nameWallPoints(domain, site.elements[0], site.rule);
      mapping?.apply(site.rule, site.cells[0]);
      if (!verdict) filter?.apply(site);
      if (joinsIsoparametricCells) site.farPoints = transferred(site);
      definition.finish?.(site);
    };
  }

  get ranges(): number[] {
    const count = Math.min(MAX_RANGES, Math.ceil(this.count / MIN_RANGE));
    return Array.from({ length: count + 1 }, (_, k) => Math.round((k * this.count) / count) || 0);
  }

  size(order?: number): number {
    const { ranges, domain, definition } = this;
    const fair = [...this.tables.values()].filter(({ cutOrder }) => cutOrder >= FAIR_ORDER);
    const tables = order === undefined ? fair.sort((a, b) => b.cutOrder - a.cutOrder) : [];
    const read = this.reader(order ?? 5);
    const sizeOf = (index: number): number =>
      tables.find(({ table }) => table.sizes.has(index))?.table.sizes.get(index) ??
      read(index).rule.total;
    const sums = domain.team.loop(ranges.length - 1, 1, (task, out) => {
      let [lost, size, before] = [0, 0, UNSHARED];
      for (let index = ranges[task]; index < ranges[task + 1]; index++) {
        if (!domain.owns(definition.elements[0][index])) continue;
        const key = this.ruleKeyOf(index);
        if (key === UNSHARED || key !== before) size = sizeOf(index);
        before = key;
        // Kahan's summation: equal cells round alike, so a plain sum drifts with their number.
        const next = out[0] + (size - lost);
        lost = next - out[0] - (size - lost);
        out[0] = next;
      }
    });
    return domain.total(Float64Array.of(sums.reduce((a, b) => a + b, 0)))[0];
  }

  support(): CellSet {
    const read = this.reader(1);
    const found = new Set(
      this.definition.elements[0].filter((_, index) => read(index).rule.count > 0),
    );
    return this.domain.active.filter((element) => found.has(element), `the cells of ${this.name}`);
  }

  isEmpty(): boolean {
    const read = this.reader(1);
    let index = 0;
    while (index < this.count && read(index).rule.count === 0) index++;
    return this.domain.total(Float64Array.of(this.count - index))[0] === 0;
  }
}

function withNormalReversed(condition: Scalar): Scalar {
  return substitute(condition, new Map(NORMAL.map((n) => [n.key, neg(variable(n))])));
}

export function isMeasure(value: unknown): value is Measure {
  return value instanceof SiteMeasure;
}

/** The items in the order of their keys, with `UNSHARED` first. Those with equal keys keep their order. */
export function groupByKey(items: Int32Array, keyOf: (item: number) => number): Int32Array {
  const starts: number[] = [0];
  for (let k = 0; k < items.length; k++) {
    const slot = keyOf(items[k]) + 2;
    while (starts.length <= slot) starts.push(0);
    starts[slot]++;
  }
  for (let slot = 1; slot < starts.length; slot++) starts[slot] += starts[slot - 1];
  const grouped = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) grouped[starts[keyOf(items[k]) + 1]++] = items[k];
  return grouped;
}
