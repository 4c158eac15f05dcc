import { InputError } from '@cutfem/expressions';
import { ARENA_LIMIT, BlockAssembler, type IndexLists, type SparseMatrix } from '@cutfem/solvers';
import type { DensePart } from './dense-parts.js';
import { ElementStore } from './element-store.js';
import type { Term, WeakForm } from './form.js';
import { LocalSystem } from './local-system.js';

/** A form at one state: its Jacobian, and minus its residual. For a linear form at zero, `matrix·u = rhs`. */
export interface LinearSystem {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
}

/** Assembles one form, at as many states as needed. It may return the same matrix, refilled, each time. */
export class Assembler {
  private readonly locals: LocalSystem[];
  private target: BlockAssembler | undefined;

  /** With `atZero`, the unknowns are taken as zero in the residual, which then costs less. */
  constructor(
    private readonly form: WeakForm,
    private readonly atZero: boolean,
  ) {
    this.locals = form.terms.map(
      (term) => new LocalSystem(term, atZero && !form.unknowns.offset ? term.load : term.residual),
    );
  }

  /** The unknowns that each site of each term couples. */
  couplings(): IndexLists {
    const counts = this.form.terms.map(({ measure }) => measure.count);
    const sum = (amount: (part: DensePart) => number): number =>
      this.locals.reduce(
        (total, { parts }, t) => parts.reduce((own, part) => own + counts[t] * amount(part), total),
        0,
      );
    const length = sum(({ unknowns }) => unknowns.length);
    // Each listed unknown brings at least two entries of 12 bytes.
    if (24 * length > ARENA_LIMIT) {
      throw new InputError(
        `The problem is too large for memory: the matrix of its ${this.form.size} unknowns needs over 4 GiB. Use fewer cells or a lower degree.`,
      );
    }
    const starts = new Int32Array(1 + sum(() => 1));
    const indices = new Int32Array(length);
    let block = 0;
    for (const [t, local] of this.locals.entries()) {
      for (let index = 0; index < counts[t] && local.hasMatrix; index++) {
        local.number(index);
        for (const part of local.parts) {
          const { unknowns } = part;
          part.number(local.unknowns);
          for (let i = 0; i < unknowns.length; i++) indices[starts[block] + i] = unknowns[i];
          starts[block + 1] = starts[block] + unknowns.length;
          block++;
        }
      }
    }
    return { starts, indices };
  }

  system(state?: Float64Array): LinearSystem {
    const { unknowns } = this.form;
    if (this.target) this.target.matrix.values.fill(0);
    else {
      const writers = Math.max(...this.locals.map(({ parts }) => parts.length), 1);
      this.target = new BlockAssembler(unknowns.coefficientCount, this.couplings(), writers);
    }
    const rhs = this.accumulate(state, this.target);
    return { matrix: unknowns.reduceMatrix(this.target.matrix), rhs };
  }

  /** Minus the residual. */
  rhs(state?: Float64Array): Float64Array {
    return this.accumulate(state, undefined);
  }

  private accumulate(
    state: Float64Array | undefined,
    target: BlockAssembler | undefined,
  ): Float64Array {
    const { unknowns } = this.form;
    const coefficients = state ? unknowns.coefficientsAt(state) : unknowns.offset;
    const rhs = new Float64Array(unknowns.coefficientCount);
    for (const [t, local] of this.locals.entries()) {
      const term = this.form.terms[t];
      local.evaluator.state = coefficients;
      // A stored load is the residual at zero.
      const store =
        this.atZero && !unknowns.offset && target ? this.form.stores.get(term) : undefined;
      assembleSites(
        term,
        local,
        0,
        term.measure.count,
        rhs,
        local.hasMatrix ? target : undefined,
        store,
      );
    }
    return unknowns.reduceVector(rhs);
  }
}

/** The element loop, over a range of a term's sites. */
function assembleSites(
  { measure, orders }: Term,
  local: LocalSystem,
  from: number,
  to: number,
  rhs: Float64Array,
  target: BlockAssembler | undefined,
  store?: ElementStore,
): void {
  const { size, unknowns, vector, matrix, parts, hasVector } = local;
  if (!target && !hasVector) return;
  const read = measure.reader(...orders);
  store?.start();
  for (let index = from; index < to; index++) {
    const key = store ? ElementStore.keyOf(measure.domain, measure.parts.elements[0][index]) : -1;
    let needsMatrix: boolean;
    if (store?.has(key)) needsMatrix = store.load(key, local);
    else {
      needsMatrix = target !== undefined && !local.matrixIsCurrent(index);
      if (needsMatrix || hasVector) {
        const site = read(index);
        if (site.rule.count === 0) continue;
        local.compute(site, hasVector, needsMatrix);
      }
      store?.keep(key, local, needsMatrix);
    }
    local.number(index);
    if (hasVector) for (let i = 0; i < size; i++) rhs[unknowns[i]] -= vector[i];
    if (!target) continue;
    for (let k = 0; k < parts.length; k++)
      parts[k].addTo(target.writers[k], unknowns, matrix, !needsMatrix);
  }
}

/** Minus the residual of some terms, for each coefficient of their form's fields. */
export function partialRhs(terms: readonly Term[], coefficients: Float64Array): Float64Array {
  const rhs = new Float64Array(coefficients.length);
  for (const term of terms) {
    const local = new LocalSystem(term, term.residual);
    local.evaluator.state = coefficients;
    assembleSites(term, local, 0, term.measure.count, rhs, undefined);
  }
  return rhs;
}

/** The matrix and right-hand side of a form, linearised at `state`, which is by default zero. */
export function assemble(form: WeakForm, state?: Float64Array): LinearSystem {
  if (state && state.length !== form.size) {
    throw new InputError(`The form has ${form.size} unknowns, but the state has ${state.length}.`);
  }
  return new Assembler(form, !state).system(state ?? new Float64Array(form.size));
}
