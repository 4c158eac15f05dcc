// The residual estimate of the error's energy, element by element, as in Verfürth, "A Posteriori Error
// Estimation Techniques for Finite Element Methods". It is derived from the form's own terms.

import {
  add,
  apply,
  constant,
  div,
  InputError,
  mul,
  NORMAL,
  neg,
  type Scalar,
  spatialDerivative,
  square,
  sub,
  sum,
  variable,
  ZERO,
} from '@cutfem/expressions';
import { CellData, type Domain, type Measure } from '@cutfem/meshes';
import { siteIntegrator } from '../functionals/integrals.js';
import type { WeakForm } from '../language/form.js';
import { defaultOrders } from '../language/order.js';
import { onSide } from '../language/scope.js';
import { CellValue, type FieldSymbol } from '../language/symbols.js';
import type { Term } from '../language/term.js';
import { isOfRow, type Row, residualOf, strongForm, waveNumberOf } from './strong-form.js';

const normal = NORMAL.map(variable);
const normalFlux = ({ flux }: Row): Scalar => sum(flux.map((own, axis) => mul(own, normal[axis])));
const isFluxLike = ({ field }: Row): boolean => field.space.continuity === 'normal';

/** A residual's square over a stiffness, or zero where the equation has no stiffness. */
const weighed = (residual: Scalar, stiffness: Scalar): Scalar =>
  apply('select', apply('less', ZERO, stiffness), div(square(residual), stiffness), ZERO);

/** The pairs of components of one field whose normal component alone is continuous. */
function pairsOf(rows: readonly Row[]): [Row, Row][] {
  const own = rows.filter(isFluxLike);
  return own.flatMap((a) =>
    own
      .filter((b) => b.field === a.field && b.component > a.component)
      .map((b): [Row, Row] => [a, b]),
  );
}

/** The parts of a surface on each of which the same terms apply, each with the conditions that hold there. */
function atomsOf(
  surface: Measure,
  conditions: readonly Scalar[],
): { measure: Measure; holds: Scalar[] }[] {
  const atoms = [{ measure: surface, holds: [] as Scalar[] }];
  for (const condition of new Set(conditions)) {
    const part = surface.where(condition);
    const split = atoms.splice(0).flatMap((atom) => {
      const within = atom.measure.where(condition);
      if (within.isEmpty()) return [atom];
      return [
        { measure: within, holds: [...atom.holds, condition] },
        { measure: atom.measure.without([part]), holds: atom.holds },
      ];
    });
    atoms.push(...split);
  }
  return atoms;
}

class Estimator {
  readonly squares: Float64Array;
  private readonly domain: Domain;
  private readonly degree: number;
  private readonly rows: Row[];

  constructor(
    private readonly form: WeakForm,
    private readonly state: Float64Array,
  ) {
    const spaces = form.unknowns.blocks.map(({ field }) => field.space);
    this.domain = spaces[0].domain;
    if (spaces.some(({ domain }) => domain !== this.domain) || this.domain.slab)
      throw new InputError('An error is estimated only for fields on one whole domain.', {
        subject: 'form',
      });
    this.degree = Math.max(1, ...spaces.map(({ degree }) => degree));
    this.squares = new Float64Array(this.domain.elementCount);
    this.rows = strongForm(form, this.domain, this.degree, (elements) =>
      this.indicatorOf(elements),
    );
  }

  /** 1 on some elements, and 0 on the others. */
  private indicatorOf(elements: Iterable<number>, side?: number): Scalar {
    const values = new Float64Array(this.domain.elementCount);
    for (const element of elements) values[element] = 1;
    return variable(new CellValue(new CellData(this.domain, values), side));
  }

  /** Adds an integral for each side of a measure to that side's elements. A rule's negative weights may leave one just below zero. */
  private gather(measure: Measure, bySide: readonly Scalar[]): void {
    if (bySide.every((own) => own === ZERO)) return;
    const used = this.form.terms.flatMap((term) => term.used);
    // The squares need only a digit or two, so their rules are no finer than the form's own.
    const order = 2 * this.degree + 1;
    const orders = this.form.terms.find((term) => term.measure === measure)?.orders ?? [
      order,
      Math.min(order, defaultOrders(measure, bySide)[1]),
    ];
    const { sums, visit, evaluator } = siteIntegrator(measure, bySide, used, orders);
    evaluator.state = this.state;
    for (let index = 0; index < measure.count; index++) {
      const { elements } = visit(index);
      for (let side = 0; side < bySide.length; side++)
        this.squares[elements[side]] += Math.abs(sums[side]);
    }
  }

  /** Rows whose fields live on the same cells share a pass over a measure. */
  private gatherRows(measure: Measure, squaresOf: (rows: readonly Row[]) => Scalar[]): void {
    for (const set of new Set(this.rows.map(({ field }) => field.space.set))) {
      const rows = this.rows.filter(({ field }) => field.space.set === set);
      this.gather(measure.on(set), squaresOf(rows));
    }
  }

  /** A flux is tested by curls, on which its pressure does no work. Its residual is then the curl of its source. */
  addCells(): void {
    const h = variable(new CellValue('h'));
    const length = div(h, constant(waveNumberOf(this.degree)));
    this.gatherRows(this.domain.interior, (rows) => [
      sum([
        ...rows
          .filter((row) => !isFluxLike(row))
          .map((row) => weighed(residualOf(row), row.stiffness(h))),
        ...pairsOf(rows).map(([a, b]) => {
          const curl = sub(
            spatialDerivative(a.source, b.component),
            spatialDerivative(b.source, a.component),
          );
          return weighed(mul(length, curl), a.stiffness(h));
        }),
      ]),
    ]);
  }

  /** p(p + 1)/(2h): with it, the jumps of a smooth solution of odd degree in 1D give the true error. */
  private faceFactor(size: Scalar): Scalar {
    return div(constant((this.degree * (this.degree + 1)) / 2), size);
  }

  /** Each side of a face gets half of the jump in the flux. */
  addJumps(): void {
    const hn = variable(new CellValue('hn'));
    const jump = (item: Scalar): Scalar => sub(onSide(item, 0), onSide(item, 1));
    const mean = (row: Row): Scalar =>
      div(add(onSide(row.stiffness(hn), 0), onSide(row.stiffness(hn), 1)), constant(2));
    const length = div(hn, constant(waveNumberOf(this.degree)));
    this.gatherRows(this.domain.interiorFaces, (rows) => {
      const squares = [
        ...rows
          .filter((row) => !isFluxLike(row))
          .map((row) => weighed(jump(normalFlux(row)), mean(row))),
        ...pairsOf(rows).map(([a, b]) => {
          const along = sub(mul(a.source, normal[b.component]), mul(b.source, normal[a.component]));
          return weighed(mul(length, jump(along)), mean(a));
        }),
      ];
      const half = mul(div(this.faceFactor(hn), constant(2)), sum(squares));
      return [half, half];
    });
  }

  /** What multiplies a test function on one side of a surface must vanish, and so must what multiplies its derivatives. */
  private squareOn(row: Row, side: number, measure: Measure, summands: Term['residual']): Scalar {
    const isTwoSided = measure.definition.domains.length === 2;
    const here = (item: Scalar): Scalar => (isTwoSided ? onSide(item, side) : item);
    const hn = variable(new CellValue('hn', isTwoSided ? side : undefined));
    const byDerivative = new Map([
      ['', side === 0 ? here(normalFlux(row)) : neg(here(normalFlux(row)))],
    ]);
    for (const { test, coefficient } of summands.filter(
      (own) => isOfRow(row, own.test) && own.test.side === side,
    )) {
      const key = test.axes.join('');
      byDerivative.set(key, add(byDerivative.get(key) ?? ZERO, coefficient));
    }
    const rate = div(constant(this.degree), hn);
    const squares = [...byDerivative].map(([axes, coefficient]) =>
      weighed(mul(coefficient, apply('pow', rate, constant(axes.length))), here(row.stiffness(hn))),
    );
    return mul(mul(constant(2), this.faceFactor(hn)), sum(squares));
  }

  /** The boundary, the interface or the cracks, with the terms that lie on it. */
  addSurface(surface: Measure, terms: readonly Term[]): void {
    const fixed = this.form.unknowns.blocks.flatMap(({ field }) =>
      surface === this.domain.boundary
        ? (this.form.field(field.name).fixed ?? []).map((part) => ({ ...part, field }))
        : [],
    );
    const conditions = [
      ...terms.map(({ measure }) => measure),
      ...fixed.map(({ on }) => on),
    ].flatMap(({ condition }) => condition ?? []);
    const summandsOf = new Map(
      terms.map((term) => {
        const { definition, count } = term.measure;
        const share =
          count < surface.count ? this.indicatorOf(definition.elements[0], 0) : undefined;
        return [
          term,
          term.residual.map((own) =>
            share ? { ...own, coefficient: mul(share, own.coefficient) } : own,
          ),
        ];
      }),
    );
    for (const { measure, holds } of atomsOf(surface, conditions)) {
      const applies = ({ condition }: Measure): boolean => !condition || holds.includes(condition);
      const summands = terms.flatMap(
        (term) => (applies(term.measure) && summandsOf.get(term)) || [],
      );
      const isFree = (row: Row): boolean =>
        !isFluxLike(row) &&
        !fixed.some(
          ({ on, field, components }) =>
            field === row.field && applies(on) && (components?.includes(row.component) ?? true),
        );
      this.gatherRows(measure, (rows) =>
        measure.definition.domains.map((_, side) =>
          sum(rows.filter(isFree).map((row) => this.squareOn(row, side, measure, summands))),
        ),
      );
    }
  }

  /** A stabilisation is zero for the exact solution, so its own energy is error. Of a discontinuous method's terms, that is the penalty's. */
  addStabilisation({ measure, jacobian }: Term): void {
    const ofField = (test: Term['jacobian'][number]['test']): Scalar =>
      variable(test.of(this.form.partners.get(test.field) as FieldSymbol));
    const energy = sum(
      jacobian
        .filter(
          ({ test, trial }) =>
            test.field.offset === trial.field.offset && test.axes.length === trial.axes.length,
        )
        .map(({ test, trial, coefficient }) =>
          mul(coefficient, mul(ofField(test), variable(trial))),
        ),
    );
    const { length } = measure.definition.domains;
    this.gather(measure, new Array<Scalar>(length).fill(div(energy, constant(length))));
  }
}

/** The squares of the error's energy norm, by element, where the form's fields have some coefficients. */
export function squaredIndicators(form: WeakForm, state: Float64Array): Float64Array {
  const estimator = new Estimator(form, state);
  const { domain } = form.unknowns.blocks[0].field.space;
  const termsWith = (accept: (definition: Measure['definition']) => unknown): Term[] =>
    form.terms.filter(({ measure }) => accept(measure.definition));
  estimator.addCells();
  estimator.addJumps();
  estimator.addSurface(
    domain.boundary,
    termsWith(({ role }) => role === 'boundary'),
  );
  const inner = domain.hasInterface ? domain.interface : domain.cracks?.faces;
  if (inner)
    estimator.addSurface(
      inner,
      termsWith(({ isInterface }) => isInterface),
    );
  for (const term of termsWith(({ role, isInterface }) => !role && !isInterface))
    estimator.addStabilisation(term);
  return estimator.squares;
}
