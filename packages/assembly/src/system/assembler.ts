import { InputError } from '@cutfem/expressions';
import {
  type BlockTarget,
  BlockWriter,
  blockTarget,
  forJob,
  type Job,
  jobArray,
  jobThreads,
  Pattern,
  runJob,
  type SparseMatrix,
  StencilMatrix,
  writerBytes,
} from '@cutfem/solvers';
import type { Term, WeakForm } from '../language/form.js';
import { LocalSystem } from './local-system.js';
import { repeatedRows } from './repeats.js';
import { siteLoop } from './site-loop.js';
import { type SiteTasks, siteTasks } from './site-tasks.js';

/** A form at one state: its Jacobian, and minus its residual. For a linear form at zero, `matrix·u = rhs`. */
export interface LinearSystem {
  /** A row for each test function and a column for each unknown, as `WeakForm.size` orders them. */
  readonly matrix: SparseMatrix;
  /** Minus the residual. Strong Dirichlet data are already eliminated. */
  readonly rhs: Float64Array;
}

/** A matrix of zeros with a form's pattern. */
interface Layout {
  readonly matrix: SparseMatrix;
  readonly target: BlockTarget;
  /** By term. */
  readonly repeats: readonly (Uint8Array | undefined)[];
}

interface JobData {
  readonly tasks: SiteTasks;
  readonly coefficients: Float64Array | undefined;
  readonly rhs: Float64Array;
  readonly target: BlockTarget | undefined;
  readonly repeats: Layout['repeats'] | undefined;
  readonly sizes: readonly (Float64Array | undefined)[];
}

/** The pattern's lists of blocks must stay well within the memory that a matrix may have. */
const MAX_LISTED = 2 ** 32 / 24;

/** Assembles one form, at as many states as needed. It may return the same matrix, refilled, each time. */
export class Assembler {
  /** Other threads help, if they are serving this job of their own copy of the form. */
  readonly job: Job<JobData> = { name: 'assemble', prepare: (data) => this.prepare(data) };
  /** By term, the sizes of the sites that have rules of their own. */
  sizes: readonly (Float64Array | undefined)[] = [];
  private readonly locals: LocalSystem[];
  private layout: Layout | undefined;
  private tasks: SiteTasks | undefined;

  /** With `atZero`, the unknowns are taken as zero in the residual, which then costs less. `isServed` says that others have its `job`. */
  constructor(
    private readonly form: WeakForm,
    private readonly atZero: boolean,
    private readonly isServed = false,
  ) {
    this.locals = form.terms.map(
      (term) => new LocalSystem(term, atZero && !form.unknowns.offset ? term.load : term.residual),
    );
  }

  system(state?: Float64Array): LinearSystem {
    this.layout?.matrix.values.fill(0);
    this.layout ??= this.layOut();
    const rhs = this.accumulate(state, this.layout);
    return { matrix: this.form.unknowns.reduceMatrix(this.layout.matrix), rhs };
  }

  /** The system at zero, without the rows that repeat others. Every coefficient must be an unknown. */
  stencilSystem(): { matrix: StencilMatrix; rhs: Float64Array } {
    const sources = repeatedRows(this.locals, this.form.size);
    const layout = this.layOut(sources);
    return {
      rhs: this.accumulate(undefined, layout),
      matrix: new StencilMatrix(layout.matrix, sources),
    };
  }

  /** Minus the residual. */
  rhs(state?: Float64Array): Float64Array {
    return this.accumulate(state, undefined);
  }

  private get threads(): number {
    return this.isServed && this.form.stores.size === 0 ? jobThreads() : 1;
  }

  private layOut(sources?: Int32Array): Layout {
    const { form, locals } = this;
    const pattern = new Pattern(form.unknowns.coefficientCount, sources);
    let listed = 0;
    const repeats = locals.map((local) => {
      if (!local.hasMatrix) return undefined;
      const { unknowns, parts, siteCount } = local;
      const isRepeat = sources && jobArray(Uint8Array, siteCount);
      for (let index = 0; index < siteCount; index++) {
        local.number(index);
        let repeated = 0;
        while (
          sources &&
          repeated < unknowns.length &&
          sources[unknowns[repeated]] !== unknowns[repeated]
        )
          repeated++;
        if (isRepeat && repeated === unknowns.length) {
          isRepeat[index] = 1;
          continue;
        }
        for (const part of parts) {
          part.number(unknowns);
          pattern.add(part.unknowns);
          listed += part.unknowns.length;
        }
        if (listed <= MAX_LISTED) continue;
        throw new InputError(
          `The problem is too large for memory: the matrix of its ${form.size} unknowns needs over 4 GiB. Use fewer cells or a lower degree.`,
        );
      }
      return isRepeat;
    });
    const writers = this.threads * locals.reduce((sum, { parts }) => sum + parts.length, 0);
    const matrix = pattern.matrix(writers * writerBytes(pattern.largest));
    return { matrix, target: blockTarget(matrix, pattern.largest, writers), repeats };
  }

  private accumulate(state: Float64Array | undefined, layout: Layout | undefined): Float64Array {
    const { form, locals, threads } = this;
    const { unknowns, terms } = form;
    const coefficients = state ? unknowns.coefficientsAt(state) : unknowns.offset;
    this.tasks ??= siteTasks(terms, locals, unknowns.coefficientCount, threads);
    if (this.isServed && this.sizes.length === 0)
      this.sizes = terms.map(({ measure, orders }) =>
        measure.learnsFrom(orders[1]) ? jobArray(Float64Array, measure.count) : undefined,
      );
    layout?.target.taken.fill(0);
    const data: JobData = {
      tasks: this.tasks,
      coefficients: coefficients && forJob(coefficients),
      rhs: jobArray(Float64Array, unknowns.coefficientCount),
      target: layout?.target,
      repeats: layout?.repeats,
      sizes: this.sizes,
    };
    runJob(this.job, data, this.tasks, threads > 1 && (layout?.matrix.arena.isShared ?? true));
    return unknowns.reduceVector(data.rhs);
  }

  private prepare({
    tasks,
    coefficients,
    rhs,
    target,
    repeats,
    sizes,
  }: JobData): (place: number) => void {
    const { form, atZero } = this;
    const loops = this.locals.map((local, t) => {
      const term = form.terms[t];
      local.evaluator.state = coefficients;
      const writers =
        target && local.hasMatrix ? local.parts.map(() => new BlockWriter(target)) : undefined;
      // A stored load is the residual at zero.
      const store = atZero && !form.unknowns.offset && target ? form.stores.get(term) : undefined;
      return siteLoop(term, local, {
        rhs,
        writers,
        isRepeat: repeats?.[t],
        sizes: sizes[t],
        store,
      });
    });
    return (place) => {
      const [term, from, to] = tasks.ranges.subarray(3 * tasks.order[place]);
      loops[term](from, to);
    };
  }
}

/** Minus the residual of some terms, for each coefficient of their form's fields. */
export function partialRhs(terms: readonly Term[], coefficients: Float64Array): Float64Array {
  const rhs = new Float64Array(coefficients.length);
  for (const term of terms) {
    const local = new LocalSystem(term, term.residual);
    local.evaluator.state = coefficients;
    siteLoop(term, local, { rhs })(0, term.measure.count);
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
