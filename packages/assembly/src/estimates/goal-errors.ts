// The errors of several goals, after Becker and Rannacher, "An optimal control approach to a posteriori
// error estimation in finite element methods". A goal's error is the energy product of the solution's
// error with the adjoint's, and so at most the sum over the elements of the products of their norms.

import {
  apply,
  constant,
  mul,
  once,
  type Scalar,
  spatialDerivative,
  square,
  sum,
  variable,
} from '@cutfem/expressions';
import { integrateGraphs, sumByElement } from '../functionals/integrals.js';
import { coefficientsOf, type SolvedFields } from '../functionals/residuals.js';
import type { WeakForm } from '../language/form.js';
import { onSide } from '../language/scope.js';
import { Jet } from '../language/symbols.js';
import type { PreparedForm } from '../prepared/prepared-form.js';
import { atState, offZero, solveAdjoints } from './adjoint.js';
import { isFluxLike } from './flux-residuals.js';
import { type Goal, type GoalTerm, termsOfGoal } from './goal.js';
import { type Indicators, indicatorsOf } from './indicators.js';
import { type Sample, sampleOf } from './sample.js';

/** @internal */
export interface GoalError {
  /** The sum of the shares, which are by element. */
  readonly error: number;
  readonly shares: Float64Array;
  /** What rounding adds, and no finer grid mends. */
  readonly rounding: number;
  /** The sum of the sizes of what each coefficient adds to the goal. A value far below it has cancelled. */
  readonly gross: number;
  /** The size that the goal would have if the fields were at least of their mean size in its materials, and nothing cancelled. */
  scale(): number;
}

/** @internal */
export interface GoalErrors {
  readonly goals: readonly GoalError[];
  /** The solution's energy, and by element the energy of its error. */
  readonly energy: number;
  readonly energyShares: Float64Array;
}

/** The load of a force's adjoint is mostly Nitsche's penalty, which is about this much larger than what the domain feels of it. */
const PENALTY_EXCESS = 3000;
/** The same for a load at a point or on a surface. */
const POINT_EXCESS = 10;

const totalOf = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

function scaleOf(form: WeakForm, state: Float64Array, terms: readonly GoalTerm[]): number {
  const atSolution = atState(offZero(state));
  const integral = (
    { measure, used }: Pick<GoalTerm, 'measure' | 'used'>,
    formula: Scalar,
  ): number => Math.abs(integrateGraphs(measure, [atSolution(formula)], used, 1).values[0]);
  const sizes = form.unknowns.blocks.flatMap(({ field }) => {
    const own = terms.map((term) => ({
      ...term,
      residual: term.residual.filter(({ test }) => test.field.offset === field.offset),
    }));
    if (own.every(({ residual }) => residual.length === 0)) return [];
    // Beside slopes, values come from a penalty, which says nothing of the size of a force.
    const isSlope = own.some(({ residual }) => residual.some(({ test }) => test.axes.length > 0));
    const { domain, set, components } = field.space;
    const values = Array.from({ length: components }, (_, c) => variable(new Jet(field, c)));
    const slopes = values.flatMap((value) =>
      domain.mesh.box.map((_, axis) => spatialDerivative(value, axis)),
    );
    const local = sum((isSlope ? slopes : values).map(square));
    const materials = new Set(
      own.flatMap(({ measure }) =>
        Array.from(measure.definition.elements[0], (e) => domain.materialOf(e)),
      ),
    );
    const measure = domain.interior.on(
      set.filter((element) => materials.has(domain.materialOf(element))),
    );
    const mean = constant(integral({ measure, used: [] }, local) / measure.size());
    return own.map((term) => {
      const summands = term.residual.filter(({ test }) => test.axes.length > 0 === isSlope);
      const weight = apply('sqrt', sum(summands.map(({ coefficient }) => square(coefficient))));
      const here = term.measure.definition.domains.length === 2 ? onSide(local, 0) : local;
      return integral(term, mul(weight, apply('sqrt', apply('max', here, mean))));
    });
  });
  return sizes.reduce((a, b) => a + b, 0);
}

/**
 * The pressure of a flux lies in a space of lower degree, and has an error of its own even where the
 * flux has none. It averages out over a cell, but not at a point or on a surface.
 */
function addPressureErrors(
  form: WeakForm,
  state: Float64Array,
  terms: readonly GoalTerm[],
  { pressureErrors: [errors] }: Indicators,
  shares: Float64Array,
): void {
  for (const { measure, residual, used } of form.unknowns.blocks.some(isFluxLike) ? terms : []) {
    const own = residual.filter(({ test }) => !isFluxLike(test));
    if (own.length === 0 || measure.definition.role === 'interior') continue;
    const weight = atState(offZero(state))(
      sum(own.map(({ coefficient }) => apply('abs', coefficient))),
    );
    const { integrals } = sumByElement(measure, weight, used, [1, 1]);
    for (const [element, total] of integrals.entries())
      shares[element] += Math.abs(total) * errors[element];
  }
}

/**
 * @internal Solves the adjoint problems, with the prepared form's factors or by iterating to `tolerance`.
 * Each goal here is a sum of several. The result gives their errors from all elements, or from a
 * sample, which says nothing of where to refine and is `undefined` if it would save little.
 */
export function goalErrors(
  prepared: PreparedForm,
  solution: SolvedFields,
  sums: readonly (readonly Goal[])[],
  tolerance = 1e-6,
): { whole(): GoalErrors; sampled(): GoalErrors | undefined } {
  const { form } = prepared;
  const { domain } = form.unknowns.blocks[0].field.space;
  const state = coefficientsOf(form, solution);
  const all = sums.map((own) => own.flatMap((goal) => termsOfGoal(form, solution, goal)));
  const probes = [...new Set(all.flat().map(({ at }) => at))].filter((at) => at !== undefined);
  const tolerances = sums.map((own, k) => {
    if (own.some(({ force }) => force !== undefined)) return tolerance / PENALTY_EXCESS;
    const isSpread = all[k].every(({ measure }) => measure.definition.role === 'interior');
    return isSpread ? tolerance : tolerance / POINT_EXCESS;
  });
  const adjoints = all.length > 0 ? solveAdjoints(prepared, state, all, tolerances) : undefined;
  const errorsBy = (sample?: Sample): GoalErrors => {
    const indicators = indicatorsOf(form, state, adjoints, probes, sample);
    const [own, ...weights] = indicators.squares;
    const counted = (values: Float64Array): Float64Array =>
      sample ? values.map((value, e) => value * sample.weights[e]) : values;
    const goals = all.map((terms, k) => {
      const squares = own.slice();
      for (const { at } of terms)
        for (const [element, extra] of (at && indicators.nearProbes[probes.indexOf(at)]) ?? [])
          squares[element] += extra;
      const products = squares.map((square, element) => Math.sqrt(square * weights[k][element]));
      addPressureErrors(form, state, terms, indicators, products);
      const shares = counted(products);
      return {
        error: totalOf(shares),
        shares,
        rounding: adjoints?.solutions[k].rounding ?? 0,
        gross: adjoints?.grossValues[k] ?? 0,
        scale: once(() => scaleOf(form, state, terms)),
      };
    });
    return { goals, energy: indicators.energy, energyShares: counted(own) };
  };
  return {
    whole: () => errorsBy(),
    sampled() {
      const sample = sampleOf(domain, [...form.terms, ...all.flat()], probes);
      return sample && errorsBy(sample);
    },
  };
}
