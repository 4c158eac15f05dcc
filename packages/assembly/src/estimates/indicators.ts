// The residual estimate of the error's energy, element by element, as in Verfürth, "A Posteriori Error
// Estimation Techniques for Finite Element Methods". It is derived from the form's own terms, for
// the solution and for each adjoint.

import {
  add,
  apply,
  constant,
  div,
  InputError,
  mul,
  neg,
  ONE,
  or,
  type Scalar,
  square,
  sum,
  variable,
  ZERO,
} from '@cutfem/expressions';
import {
  CellData,
  type Domain,
  interiorFacesOf,
  type Measure,
  nodesOfPosition,
  type Site,
  tolerant,
} from '@cutfem/meshes';
import { CHUNK } from '../evaluation/evaluator.js';
import type { WeakForm } from '../language/form.js';
import type { ResidualSummand } from '../language/linearisation.js';
import { resolvingData } from '../language/partition.js';
import { onSide } from '../language/scope.js';
import { CellValue, type FieldSymbol } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';
import type { Adjoints } from './adjoint.js';
import * as flux from './flux-residuals.js';
import { roughOrders } from './orders.js';
import { type Pass, runPass } from './residual-pass.js';
import type { Sample } from './sample.js';
import {
  alongNormal,
  isOfRow,
  jumpOf,
  meanOf,
  type Row,
  residualOf,
  strongForm,
  waveNumberOf,
  weighed,
} from './strong-form.js';

/** What the residuals show, by element. */
export interface Indicators {
  /** The squares of the error's energy norm: of the solution, and then of each adjoint. */
  readonly squares: readonly Float64Array[];
  /** For each probe, further squares of the solution, from a surface nearer to it than the grid can tell. */
  readonly nearProbes: readonly Map<number, number>[];
  /** For a flux with a pressure, and by solution: how far the pressure is off within each cell, by its slope. */
  readonly pressureErrors: readonly Float64Array[];
  /** The solution's own energy. */
  readonly energy: number;
}

/** The form or its adjoint. */
interface Problem {
  readonly terms: readonly Integrand[];
  readonly rows: readonly Row[];
}

const [h, hn] = (['h', 'hn'] as const).map((name) => variable(new CellValue(name)));
const isPlainRow = (row: Row): boolean => !flux.isFluxLike(row);
const coefficientsIn = (terms: readonly Integrand[]): Scalar[] =>
  terms.flatMap(({ residual }) => residual.map(({ coefficient }) => coefficient));

/** A discrete adjoint resolves its probe's singularity down to about this share of a cell. */
const NEAR = 0.25;
const NEAR_WEIGHT = 10;
/** A piece of surface below this share of a cell's side is left by rounding, and its normal means nothing. */
const SPECK = 1e-7;
/** Opening the tip of a slit releases about this many times the energy that its residual shows. */
const SLIT_WEIGHT = 40;

/**
 * The weight of a surface's residual. A polynomial cannot open a crack or a narrow slit that ends in
 * its cell. Such a slit has far more surface for its volume than a round hole, whose weight is 1.
 */
function slitWeight(domain: Domain, { elements, cells }: Site): number {
  const [near, far] = elements;
  if (cells.length === 2)
    return near === far || domain.allNeighbours(near).includes(far) ? SLIT_WEIGHT : 1;
  if (domain.isFlatCut(elements[0])) return 1;
  const { opposed, volumeFraction } = domain.sharesOf(elements[0]);
  const narrowness = opposed ** 2 / (4 * Math.PI * Math.max(1 - volumeFraction, 1e-9));
  return Math.max(1, Math.min(SLIT_WEIGHT, narrowness) * Math.min(1, opposed));
}

class Estimator implements Indicators {
  readonly squares: Float64Array[];
  readonly nearProbes: Map<number, number>[];
  readonly pressureErrors: Float64Array[];
  energy = 0;
  private readonly domain: Domain;
  private readonly degree: number;
  private readonly problems: Problem[];

  constructor(
    private readonly form: WeakForm,
    private readonly state: Float64Array,
    private readonly adjoints: Adjoints | undefined,
    private readonly probes: readonly (readonly number[])[],
    private readonly sample: Sample | undefined,
  ) {
    const spaces = form.unknowns.blocks.map(({ field }) => field.space);
    const { domain } = spaces[0];
    if (spaces.some((space) => space.domain !== domain) || domain.slab)
      throw new InputError('An error is estimated only for fields on one whole domain.', {
        subject: 'form',
      });
    this.domain = domain;
    this.degree = Math.max(1, ...spaces.map(({ degree }) => degree));
    const byElement = (): Float64Array => new Float64Array(domain.elementCount);
    this.squares = Array.from({ length: 1 + (adjoints?.solutions.length ?? 0) }, byElement);
    this.pressureErrors = this.squares.map(byElement);
    this.nearProbes = probes.map(() => new Map());
    this.problems = [form.terms, ...(adjoints ? [adjoints.terms] : [])].map((terms) => ({
      terms,
      rows: strongForm(form, terms, domain, this.degree, (elements) => this.indicatorOf(elements)),
    }));
  }

  /** 1 on some elements, and 0 on the others. */
  private indicatorOf(elements: Iterable<number>, side?: number): Scalar {
    const values = new Float64Array(this.domain.elementCount);
    for (const element of elements) values[element] = 1;
    return variable(new CellValue(new CellData(this.domain, values), side));
  }

  /** The length of the finest wave in a cell of some size. */
  private lengthIn(size: Scalar): Scalar {
    return div(size, constant(waveNumberOf(this.degree)));
  }

  /** p(p + 1)/(2h): with it, the jumps of a smooth solution of odd degree in 1D give the true error. */
  private faceFactor(size: Scalar): Scalar {
    return div(constant((this.degree * (this.degree + 1)) / 2), size);
  }

  /** By default a site's first integrals go to its elements. A rule's negative weights may leave one just below zero. */
  private readonly addBySide: Pass['take'] = (solution, { elements, cells }, sums) => {
    for (let side = 0; side < cells.length; side++)
      this.squares[solution][elements[side]] += Math.abs(sums[side]);
  };

  private run(
    whole: Measure,
    formulasOf: (problem: Problem) => Scalar[],
    options: Partial<Pass> = {},
  ): void {
    const measure = this.sample ? whole.touching(this.sample.cells) : whole;
    const formulas = this.problems.map(formulasOf);
    if (measure.count === 0 || formulas.flat().every((own) => own === ZERO)) return;
    const pass = {
      measure,
      formulas,
      orders: roughOrders(measure, this.degree),
      take: this.addBySide,
      ...options,
    };
    runPass(
      pass,
      this.state,
      this.adjoints,
      this.form.terms.flatMap(({ used }) => used),
    );
  }

  /** Rows whose fields live on the same cells share a pass over a measure. */
  private runRows(
    measure: Measure,
    formulasOf: (problem: Problem) => Scalar[],
    options?: Partial<Pass>,
  ): void {
    for (const set of new Set(this.problems[0].rows.map(({ field }) => field.space.set))) {
      const on = ({ terms, rows }: Problem): Problem => ({
        terms,
        rows: rows.filter(({ field }) => field.space.set === set),
      });
      this.run(measure.on(set), (problem) => formulasOf(on(problem)), options);
    }
  }

  /** The energy density of the summands that pair a field with itself. */
  private energyOf(jacobian: Integrand['jacobian']): Scalar {
    const own = jacobian.filter(
      ({ test, trial }) =>
        test.field.offset === trial.field.offset && test.axes.length === trial.axes.length,
    );
    return sum(
      own.map(({ test, trial, coefficient }) =>
        mul(
          coefficient,
          mul(
            variable(test.of(this.form.partners.get(test.field) as FieldSymbol)),
            variable(trial),
          ),
        ),
      ),
    );
  }

  addCells(): void {
    const data = this.problems.flatMap(({ rows }) =>
      rows.flatMap((row) => [row.source, ...row.flux]),
    );
    const measure = resolvingData(this.domain.interior, data);
    const squares = ({ rows, terms }: Problem): Scalar[] => {
      const residuals = rows
        .filter(isPlainRow)
        .map((row) => weighed(residualOf(row), row.stiffness(h)));
      const own = sum([...residuals, ...flux.inCells(rows, h, this.lengthIn(h))]);
      const slopes = sum(
        rows.filter(flux.isFluxLike).map((row) => square(mul(h, residualOf(row)))),
      );
      if (terms !== this.form.terms) return [own, slopes];
      const inDomain = terms.filter(
        ({ measure: { definition } }) => definition.role === 'interior',
      );
      const jacobian = inDomain
        .flatMap((term) => term.jacobian)
        .filter(({ test }) => rows.some((row) => isOfRow(row, test)));
      return [own, slopes, this.energyOf(jacobian)];
    };
    const take: Pass['take'] = (solution, site, sums) => {
      this.addBySide(solution, site, sums);
      if (solution === 0)
        this.energy += (this.sample?.weights[site.elements[0]] ?? 1) * Math.abs(sums[2]);
      // The leading error is a Legendre polynomial, whose height is about this times its mean slope.
      if (sums[1] !== 0)
        this.pressureErrors[solution][site.elements[0]] +=
          (0.55 / this.degree) * Math.sqrt(Math.abs(sums[1] / site.rule.total)) || 0;
    };
    this.runRows(measure, squares, { take });
    this.addRoughCells();
  }

  /**
   * Where a coefficient jumps within a cell, so does the flux, and no derivative shows that. Its
   * distance from its mean does: ∫(σ − σ̄)²/k, multiplied out so that one pass serves.
   */
  private addRoughCells(): void {
    const fluxes = this.problems.flatMap(({ rows }) =>
      rows.flatMap((row) => (isPlainRow(row) ? row.flux : row.source)),
    );
    const jumps = nodesOfPosition(fluxes).filter(({ op }) => op === 'less' || op === 'floor');
    const measure = this.domain.interior.resolving(jumps);
    const { features, elements } = measure.definition;
    if (!features) return;
    const moments = ({ rows }: Problem): Scalar[] =>
      rows.flatMap((row) => {
        const k = isPlainRow(row)
          ? mul(row.stiffness(h), square(this.lengthIn(h)))
          : row.stiffness(h);
        const compliance = weighed(ONE, k);
        return (isPlainRow(row) ? row.flux : [flux.driveOf(row)]).flatMap((own) => [
          own,
          compliance,
          mul(own, compliance),
          weighed(own, k),
        ]);
      });
    const take: Pass['take'] = (solution, site, sums) => {
      for (let at = 0; at < sums.length; at += 4) {
        const mean = sums[at] / site.rule.total;
        const spread = sums[at + 3] - 2 * mean * sums[at + 2] + mean ** 2 * sums[at + 1];
        this.squares[solution][site.elements[0]] += Math.abs(spread) || 0;
      }
    };
    this.runRows(
      measure.sites((index) => features.cells.has(this.domain.cellOf(elements[0][index]))),
      moments,
      { take },
    );
  }

  /** Each side of a face gets half of the jump in the flux. */
  addJumps(): void {
    const { domain, sample } = this;
    this.runRows(
      sample ? interiorFacesOf(domain, sample.cells) : domain.interiorFaces,
      ({ rows }) => {
        const jumps = rows
          .filter(isPlainRow)
          .map((row) => weighed(jumpOf(alongNormal(row.flux)), meanOf(row.stiffness(hn))));
        const squares = sum([...jumps, ...flux.onFaces(rows, hn, this.lengthIn(hn))]);
        const half = mul(div(this.faceFactor(hn), constant(2)), squares);
        return [half, half];
      },
    );
  }

  /** What multiplies a test function on one side of a surface must vanish, and so must what multiplies its derivatives. */
  private squareOn(
    row: Row,
    side: number,
    isTwoSided: boolean,
    summands: readonly ResidualSummand[],
  ): Scalar {
    const here = (item: Scalar): Scalar => (isTwoSided ? onSide(item, side) : item);
    const outward = here(alongNormal(row.flux));
    const byDerivative = new Map([['', side === 0 ? outward : neg(outward)]]);
    for (const { test, coefficient } of summands.filter(
      (own) => isOfRow(row, own.test) && own.test.side === side,
    )) {
      const key = test.axes.join('');
      byDerivative.set(key, add(byDerivative.get(key) ?? ZERO, coefficient));
    }
    const rate = div(constant(this.degree), here(hn));
    const squares = [...byDerivative].map(([axes, coefficient]) =>
      weighed(mul(coefficient, apply('pow', rate, constant(axes.length))), here(row.stiffness(hn))),
    );
    return sum(squares);
  }

  /** The boundary, the interface or the cracks, with the terms that lie on it. */
  addSurface(surface: Measure, liesOn: (definition: Measure['definition']) => unknown): void {
    const isTwoSided = surface.definition.domains.length === 2;
    const own = (terms: readonly Integrand[]): Integrand[] =>
      terms.filter(({ measure }) => liesOn(measure.definition));
    const holds = ({ condition, count, definition }: Measure): Scalar =>
      mul(
        condition ? tolerant(condition, this.domain.extent) : ONE,
        count < surface.count
          ? this.indicatorOf(definition.elements[0], isTwoSided ? 0 : undefined)
          : ONE,
      );
    const summandsOf = (terms: readonly Integrand[]): ResidualSummand[] =>
      terms.flatMap(({ measure, residual }) => {
        const applies = holds(measure);
        return residual.map(({ test, coefficient }) => ({
          test,
          coefficient: apply('select', applies, coefficient, ZERO),
        }));
      });
    const fixed = this.form.unknowns.blocks.flatMap(({ field }) =>
      isTwoSided
        ? []
        : (this.form.field(field.name).fixed ?? []).map((part) => ({ ...part, field })),
    );
    const isFixed = ({ field, component }: Row): Scalar =>
      fixed
        .filter((part) => part.field === field && (part.components?.includes(component) ?? true))
        .reduce((any, { on }) => or(holds(on), any), ZERO);
    const squares = ({ terms, rows }: Problem): Scalar[] => {
      const summands = summandsOf(own(terms));
      const weigh = (side: number, parts: Scalar[]): Scalar =>
        mul(mul(constant(2), this.faceFactor(isTwoSided ? onSide(hn, side) : hn)), sum(parts));
      const plain = surface.definition.domains.map((_, side) =>
        weigh(
          side,
          rows
            .filter(isPlainRow)
            .map((row) =>
              apply('select', isFixed(row), ZERO, this.squareOn(row, side, isTwoSided, summands)),
            ),
        ),
      );
      if (rows.every(isPlainRow)) return plain;
      const penalty = flux.penaltyEnergy(rows, summands);
      if (isTwoSided)
        return plain.map((each, side) =>
          sum([each, penalty, weigh(side, flux.onFaces(rows, hn, this.lengthIn(hn)))]),
        );
      const [primal] = this.problems;
      const imposed = flux.imposesFlux(primal.rows, summandsOf(own(primal.terms)));
      const isHeld = rows
        .filter(flux.isFluxLike)
        .reduce((any, row) => or(isFixed(row), any), imposed);
      return [
        add(
          plain[0],
          apply(
            'select',
            isHeld,
            penalty,
            weigh(0, flux.slips(rows, hn, this.lengthIn(hn), summands)),
          ),
        ),
        ...flux.pressureGap(rows, h, summands).map((each) => apply('select', isHeld, ZERO, each)),
      ];
    };
    const take: Pass['take'] = (solution, site, sums) => {
      const weight = slitWeight(this.domain, site);
      for (let side = 0; side < site.cells.length; side++) sums[side] *= weight;
      this.addBySide(solution, site, sums);
      if (isTwoSided || !(sums[2] > 0)) return;
      // A gap that the pressure's own error does not explain is flow that the grid holds back.
      const [element] = site.elements;
      const gap =
        Math.sqrt(Math.abs(sums[1] / sums[2])) - 3 * this.pressureErrors[solution][element];
      this.squares[solution][element] += Math.max(0, gap) ** 2 * sums[2];
    };
    const all = this.problems.flatMap(({ terms }) => own(terms));
    const conditions = [...all.map(({ measure }) => measure), ...fixed.map(({ on }) => on)].flatMap(
      ({ condition }) => condition ?? [],
    );
    const measure = resolvingData(surface.splitAt([...new Set(conditions)]), coefficientsIn(all));
    this.runRows(measure, squares, { take, watch: this.watchProbes });
  }

  /**
   * Close to a probe the true adjoint is singular, and the discrete one is not. So a surface's residual
   * counts more there, by the inverse of the distance, as that of a hole far smaller than the cell must.
   */
  private readonly watchProbes = (
    site: Site,
    first: number,
    count: number,
    values: Float64Array,
  ): void => {
    const { dim } = this.domain;
    for (const [k, probe] of this.probes.entries()) {
      const distance = (q: number): number =>
        Math.hypot(...site.position(first + q).map((x, i) => x - (probe[i] ?? 0)));
      const size = this.domain.sizeOf(site.elements[0]);
      if (distance(0) > 3 * size) continue;
      for (let side = 0; side < site.cells.length; side++) {
        let extra = this.nearProbes[k].get(site.elements[side]) ?? 0;
        for (let q = 0; q < count; q++) {
          const weight = Math.abs(site.rule.weights[first + q]);
          if (weight < SPECK * size ** (dim - 1)) continue;
          const nearness = (NEAR * size) ** (dim - 1) / (distance(q) ** (dim - 1) + weight);
          extra += weight * values[side * CHUNK + q] * NEAR_WEIGHT * Math.max(0, nearness - 1) || 0;
        }
        this.nearProbes[k].set(site.elements[side], extra);
      }
    }
  };

  /** A stabilisation is zero for the exact solution, so its own energy is error. Of a discontinuous method's terms, that is the penalty's. */
  addStabilisation({ measure }: Integrand): void {
    const { length } = measure.definition.domains;
    const shares = ({ terms }: Problem): Scalar[] => {
      const jacobian = terms.flatMap((term) => (term.measure === measure ? term.jacobian : []));
      return new Array<Scalar>(length).fill(div(this.energyOf(jacobian), constant(length)));
    };
    this.run(measure, shares);
  }
}

/** The indicators where a form's fields have some coefficients. `probes` are the points at which goals are taken. With a `sample`, only its elements' are complete. */
export function indicatorsOf(
  form: WeakForm,
  state: Float64Array,
  adjoints?: Adjoints,
  probes: readonly (readonly number[])[] = [],
  sample?: Sample,
): Indicators {
  const estimator = new Estimator(form, state, adjoints, probes, sample);
  const { domain } = form.unknowns.blocks[0].field.space;
  estimator.addCells();
  estimator.addJumps();
  estimator.addSurface(domain.boundary, ({ role }) => role === 'boundary');
  const inner = domain.hasInterface ? domain.interface : domain.cracks?.faces;
  if (inner) estimator.addSurface(inner, ({ isInterface }) => isInterface);
  const others = form.terms.filter(
    ({ measure: { definition } }) => !definition.role && !definition.isInterface,
  );
  for (const term of new Map(others.map((own) => [own.measure, own])).values())
    estimator.addStabilisation(term);
  return estimator;
}
