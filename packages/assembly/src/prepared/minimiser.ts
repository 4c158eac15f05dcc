// What Newton's method needs to find an energy's minimum, and not just any stationary point: the
// energy itself, and steps that go downhill where its Hessian is not positive definite.

import { SolveError } from '@cutfem/expressions';
import { dot, type Energy, genericVector, norm, type SparseMatrix, scale } from '@cutfem/solvers';
import { NotFiniteError } from '../evaluation/evaluator.js';
import { siteIntegrator } from '../functionals/integrals.js';
import { quadraticEnergyOf } from '../language/energy.js';
import { isDiffusive } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { Assembler } from '../system/assembler.js';

/** Shifts of the Hessian's diagonal, as shares of its rows' sizes. The largest makes any matrix definite. */
const [LEAST_SHIFT, SHIFT_GROWTH, LARGEST_SHIFT] = [1e-9, 4, 4];
const INVERSE_ITERATIONS = 12;
/** The first move away from a saddle, as a share of the unknowns' size. The line search lengthens it. */
const ESCAPE = 1e-4;

/** With a multiplier, the solution is a saddle point. */
function hasMultiplier(form: WeakForm): boolean {
  const names = Object.keys(form.fields);
  return names.length > 1 && !names.every((name) => isDiffusive(form, name));
}

/** Whether a linear form is given by an energy. If its matrix is symmetric, it must then be definite. */
export function isQuadraticEnergy(form: WeakForm): boolean {
  return form.isLinear && form.terms.some(({ energy }) => energy) && !hasMultiplier(form);
}

/** The energy of a form as a function of its unknowns, if the form is one to minimise. */
export function energyOf(form: WeakForm): ((x: Float64Array) => number) | undefined {
  const { terms, unknowns, partners } = form;
  const others = terms.filter(({ energy }) => !energy);
  if (form.isLinear || others.some(({ isLinear }) => !isLinear)) return undefined;
  if (hasMultiplier(form)) return undefined;
  const assembler = new Assembler(
    unknowns,
    others.map((term) => ({ ...term, residual: [] })),
  );
  const layout = assembler.layOut();
  assembler.run({ layout });
  if (!layout.matrix.isSymmetric()) return undefined;

  const integrators = terms.map((term) => {
    const { measure, used, orders, energy = quadraticEnergyOf(term, partners) } = term;
    return { count: measure.count, ...siteIntegrator(measure, [energy], used, orders) };
  });
  return (x) => {
    const state = unknowns.coefficientsAt(x);
    let total = 0;
    try {
      for (const { count, evaluator, visit, sums } of integrators) {
        evaluator.state = state;
        for (let index = 0; index < count; index++) {
          visit(index);
          total += sums[0];
        }
      }
    } catch (error) {
      if (error instanceof NotFiniteError) return Number.NaN;
      throw error;
    }
    return total;
  };
}

/** How the minimiser reaches the form's Hessian and the linear solver. */
export interface HessianAccess {
  at(x: Float64Array): SparseMatrix;
  /** Sets the solver up for a matrix. The result solves for a load, and fails unless the matrix is positive definite. */
  inverseOf(matrix: SparseMatrix): (rhs: Float64Array) => Float64Array;
}

export class Minimiser implements Energy {
  private shift = 0;
  /** Whether the Hessian was positive definite, with no shift, at the last step. */
  private wasDefinite = false;

  constructor(
    readonly at: (x: Float64Array) => number,
    private readonly hessian: HessianAccess,
  ) {}

  get isShifted(): boolean {
    return this.shift > 0;
  }

  /** Newton's step, with about the least shift of the Hessian that makes it go downhill. */
  step(hessian: SparseMatrix, rhs: Float64Array): Float64Array {
    return this.shiftedSolve(hessian, rhs).direction;
  }

  private shiftedSolve(
    matrix: SparseMatrix,
    rhs: Float64Array,
  ): {
    direction: Float64Array;
    inverse: (rhs: Float64Array) => Float64Array;
    sizes: Float64Array;
  } {
    const sizes = matrix.absoluteRowSums();
    const original = matrix.values.slice();
    const resumed = Math.max(LEAST_SHIFT, this.shift / SHIFT_GROWTH ** 2);
    for (this.shift = 0; ; this.shift = this.shift * SHIFT_GROWTH || resumed) {
      matrix.values.set(original);
      if (this.shift > 0) matrix.addToDiagonal(new Map(sizes.entries()), this.shift);
      try {
        const inverse = this.hessian.inverseOf(matrix);
        const direction = inverse(rhs.slice());
        this.wasDefinite = this.shift === 0;
        if (dot(direction, rhs) >= 0 || this.shift > LARGEST_SHIFT)
          return { direction, inverse, sizes };
      } catch (error) {
        if (!(error instanceof SolveError) || this.shift > LARGEST_SHIFT) throw error;
      }
    }
  }

  descentFrom(x: Float64Array): Float64Array | undefined {
    if (this.wasDefinite) return undefined;
    const probe = genericVector(x.length);
    let { direction, inverse, sizes } = this.shiftedSolve(this.hessian.at(x), probe);
    // If the least shift is enough, the Hessian is singular but not indefinite, as for a body that
    // is free to move.
    if (this.shift <= LEAST_SHIFT) return undefined;
    // The shift is just above the most negative eigenvalue, so inverse iteration soon finds its mode.
    let curvature = 0;
    for (let k = 0; k < INVERSE_ITERATIONS; k++) {
      scale(1 / norm(direction), direction);
      const weighed = direction.map((value, i) => value * sizes[i]);
      const next = inverse(weighed.slice());
      curvature = dot(weighed, direction) / dot(weighed, next) - this.shift;
      direction = next;
    }
    if (curvature > -LEAST_SHIFT) return undefined;
    scale((ESCAPE * (norm(x) || 1)) / norm(direction), direction);
    return direction;
  }
}
