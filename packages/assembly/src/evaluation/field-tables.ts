import { formatPoint, InputError } from '@cutfem/expressions';
import {
  type Domain,
  type Measure,
  type Overlap,
  SEVERAL_ELEMENTS,
  type Site,
  UNSHARED,
} from '@cutfem/meshes';
import type { Arena } from '@cutfem/solvers';
import {
  componentOf,
  type Derivative,
  type Functions,
  type Space,
  type Tabulator,
} from '@cutfem/spaces';
import type { Jet } from '../language/symbols.js';
import { Fluctuations } from './fluctuations.js';

function livesOn(space: Space, domain: Domain, element: number): boolean {
  return space.set.has(space.domain.overlap(domain).counterpart(element));
}

/** The side of a measure on which a jet is taken. */
export function sideFor({ field, axes, side }: Jet, { definition, name }: Measure): number {
  const { domains } = definition;
  const { space } = field;
  const home = domains.findIndex(({ mesh }) => mesh === space.domain.mesh);
  if (home < 0)
    throw new InputError(
      `"${field.name}" lives on another mesh than ${name}. Bring it there with transfer(field, space).`,
      { subject: 'form' },
    );
  if (domains[0].mesh !== domains.at(-1)?.mesh) return home;
  if (side !== undefined || domains.length === 1) return side ?? 0;
  if (domains[0] !== domains[1]) return space.domain === domains[1] ? 1 : 0;
  if (definition.isInterface) {
    // A field that lives on only one side, as a trace does, is taken there without `minus` or
    // `plus`.
    const sides = [0, 1].filter((own) =>
      definition.elements[own].some((e) => livesOn(space, domains[own], e)),
    );
    if (sides.length < 2) return sides[0] ?? 0;
    if (space.continuity === 'global' || !(space.domain.materials || space.domain.cracks)) return 0;
  } else if (axes.length <= space.regularity) return 0;
  const what = axes.length > 0 ? `The derivative of "${field.name}"` : `"${field.name}"`;
  throw new InputError(
    `${what} has two values on ${name}. Use jump(…), avg(…), minus(…) or plus(…).`,
  );
}

/** A space on one side of a measure, with the tables there of its basis, or of one component of that. */
export class FieldSide {
  readonly derivatives: Derivative[] = [];
  readonly tables: number[] = [];
  tabulator!: Tabulator;
  /** The space's own element at the site in hand. */
  element = -1;
  /** The variant of the basis that the tables hold. */
  variant = -1;
  private readonly domain: Domain;
  /** Absent if the space is on the measure's own domain. */
  private readonly overlap: Overlap | undefined;

  constructor(
    readonly space: Space,
    readonly side: number,
    readonly functions: Functions,
    private readonly name: string,
    private readonly measure: Measure,
  ) {
    this.domain = measure.definition.domains[side];
    this.overlap = space.domain === this.domain ? undefined : space.domain.overlap(this.domain);
  }

  /** The space's element in the cell of one of the measure's elements. */
  elementFor(element: number): number {
    const { space, domain } = this;
    const own = this.overlap ? this.overlap.counterpart(element) : element;
    if (space.set.has(own)) return own;
    const place = formatPoint(domain.centreOf(element), domain.dim);
    const fault =
      own === SEVERAL_ELEMENTS
        ? `has several values on ${this.measure.name} near ${place}, where it jumps within a cell. Cut both domains along that jump`
        : `lives on ${space.set.name}, and has no value on ${this.measure.name} near ${place}`;
    throw new InputError(`"${this.name}" ${fault}.`, { subject: 'form' });
  }
}

/** The tables of basis functions that some jets need, kept up to date from site to site. */
export class FieldTables {
  readonly sides: FieldSide[] = [];
  private readonly farPoints: Float64Array;
  private readonly fluctuations: Fluctuations | undefined;
  private loadedKey: number = UNSHARED;

  constructor(
    private readonly measure: Measure,
    jets: readonly Jet[],
    arena: Arena,
    private readonly capacity: number,
  ) {
    this.farPoints = new Float64Array(3 * capacity);
    const { removedDegree } = measure.definition;
    this.fluctuations =
      removedDegree === undefined ? undefined : new Fluctuations(measure, removedDegree, arena);
    for (const jet of jets) {
      const side = this.sideOf(jet);
      if (side.derivatives.some((axes) => axes.join() === jet.axes.join())) continue;
      side.derivatives.push(jet.axes);
      side.tables.push(arena.allocate(8 * capacity * side.functions.size));
    }
    for (const side of this.sides) {
      side.tabulator = side.functions.tabulator(arena, side.derivatives, side.tables, capacity);
    }
  }

  sideOf(jet: Jet): FieldSide {
    const { space, name } = jet.field;
    const side = sideFor(jet, this.measure);
    const { functions } = componentOf(space.basis, jet.component, jet.part);
    let found = this.sides.find(
      (known) => known.space === space && known.side === side && known.functions === functions,
    );
    if (!found) {
      found = new FieldSide(space, side, functions, name, this.measure);
      this.sides.push(found);
    }
    return found;
  }

  addressOf(jet: Jet): number {
    const { derivatives, tables } = this.sideOf(jet);
    return tables[derivatives.findIndex((axes) => axes.join() === jet.axes.join())];
  }

  load(site: Site, first: number, count: number, ld: number): void {
    const isCurrent = site.ruleKey !== UNSHARED && site.ruleKey === this.loadedKey;
    this.loadedKey = site.rule.count <= this.capacity ? site.ruleKey : UNSHARED;
    for (const own of this.sides) {
      own.element = own.elementFor(site.elements[own.side]);
      const variant = own.space.basis.variantOf?.(own.element) ?? 0;
      if (isCurrent && variant === own.variant) continue;
      own.variant = variant;
      if (this.fluctuations && first === 0) this.project(this.fluctuations, own, site);
      this.tabulate(own, site, first, count, ld);
      this.fluctuations?.subtract(own, first, count, ld);
    }
  }

  private tabulate(own: FieldSide, site: Site, first: number, count: number, ld: number): void {
    const { side, space, element, tabulator } = own;
    const cellKey = space.domain.cellKeyOf(element);
    const points = side === 0 ? site.rule.points : this.seenFromFarSide(site, first, count);
    tabulator.tabulate(
      element,
      site.cells[side],
      cellKey,
      points,
      side === 0 ? first : 0,
      count,
      ld,
    );
  }

  /**
   * Computes the moments of the basis over the whole site, since the projection needs them before
   * any chunk is used.
   */
  private project(fluctuations: Fluctuations, own: FieldSide, site: Site): void {
    fluctuations.start(own, site.rule);
    for (let first = 0; first < site.rule.count; first += this.capacity) {
      const count = Math.min(this.capacity, site.rule.count - first);
      const ld = count + (count & 1);
      this.tabulate(own, site, first, count, ld);
      fluctuations.accumulate(own, first, count, ld);
    }
  }

  private seenFromFarSide(site: Site, first: number, count: number): Float64Array {
    if (site.farPoints) return site.farPoints.subarray(3 * first);
    const map = site.transfer(0, 1);
    const { points } = site.rule;
    for (let q = 0, at = 3 * first; q < count; q++, at += 3) {
      for (let i = 0; i < 3; i++) {
        this.farPoints[3 * q + i] =
          map[i] +
          map[3 + i] * points[at] +
          map[6 + i] * points[at + 1] +
          map[9 + i] * points[at + 2];
      }
    }
    return this.farPoints;
  }
}
