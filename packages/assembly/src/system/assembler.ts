// Adds the element matrices and vectors of some integrands into a global matrix and global vectors.

import { InputError } from '@cutfem/expressions';
import {
  type BlockTarget,
  BlockWriter,
  blockTarget,
  type Job,
  type KernelsOn,
  ONE_THREAD,
  Pattern,
  type Pool,
  type SparseMatrix,
  writerBytes,
} from '@cutfem/solvers';
import type { Integrand } from '../language/term.js';
import { Condenser } from './condenser.js';
import { LocalSystem } from './local-system.js';
import { repeatedRows } from './repeats.js';
import { siteLoop } from './site-loop.js';
import { type SiteTasks, siteTasks } from './site-tasks.js';
import type { Numbering } from './unknowns.js';

/** A matrix with room for the entries of all of an assembler's integrands. */
export interface MatrixLayout {
  readonly matrix: SparseMatrix;
  /**
   * Present if rows that repeat others are left empty. For each row, it gives the stored row that
   * holds its values.
   */
  readonly sources: Int32Array | undefined;
  readonly target: BlockTarget;
  /**
   * For each integrand, a flag for each site: 1 if the site adds only to rows that are left empty.
   */
  readonly repeats: readonly (Uint8Array | undefined)[];
}

/** One run of the element loop. It adds to what its matrix and vectors hold. */
export interface Pass {
  /** The coefficients of the form's fields, if the integrands read them. */
  readonly state?: Float64Array;
  /**
   * For each integrand, the global vector from which its element vectors are subtracted. Several
   * integrands may share one.
   */
  readonly vectors?: readonly (Float64Array | undefined)[];
  readonly layout?: MatrixLayout;
  /** By integrand, whether it is added to the layout's matrix. By default all are. */
  readonly matrices?: readonly boolean[];
}

interface JobData extends Omit<Pass, 'layout'> {
  readonly tasks: SiteTasks;
  readonly target: BlockTarget | undefined;
  readonly repeats: MatrixLayout['repeats'] | undefined;
}

/** The pattern's lists of blocks must stay well within the memory that a matrix may have. */
const MAX_LISTED = 2 ** 32 / 24;

/** Holds the compiled kernels of some integrands, and assembles them as often as needed. */
export class Assembler {
  /** Other threads can help if they serve this job of their own copy of the integrands. */
  readonly job: Job<JobData> = {
    name: 'assemble',
    prepare: (data, kernelsOn) => this.prepare(data, kernelsOn),
  };
  private readonly locals: LocalSystem[];
  private tasks: { threads: number; plan: SiteTasks } | undefined;

  constructor(
    private readonly numbering: Numbering,
    integrands: readonly Integrand[],
  ) {
    this.locals = integrands.map((integrand) => new LocalSystem(integrand));
  }

  /** A matrix of zeros. `skipsRepeats` leaves out the rows that repeat others, and needs every coefficient to be an unknown. */
  layOut(pool: Pool = ONE_THREAD, skipsRepeats = false): MatrixLayout {
    const { size, constraints } = this.numbering;
    const sources = skipsRepeats ? repeatedRows(this.locals, size) : undefined;
    const pattern = new Pattern(size, pool, sources);
    const condenser = new Condenser(constraints);
    let listed = 0;
    const repeats = this.locals.map((local) => {
      if (!local.hasMatrix) return undefined;
      const { coefficients, submatrices, siteCount } = local;
      const isRepeat = sources && pool.allocate(Uint8Array, siteCount);
      for (let index = 0; index < siteCount; index++) {
        local.number(index);
        if (isRepeat && areAllRepeats(coefficients, sources)) {
          isRepeat[index] = 1;
          continue;
        }
        for (const submatrix of submatrices) {
          condenser.number(submatrix.pick(coefficients));
          pattern.add(condenser.unknowns, condenser.size);
          listed += condenser.size;
        }
        if (listed <= MAX_LISTED) continue;
        throw new InputError(
          `The problem is too large for memory: the matrix of its ${size} unknowns needs over 4 GiB. Use fewer cells or a lower degree.`,
          { subject: 'mesh.cells' },
        );
      }
      return isRepeat;
    });
    const writers =
      pool.threads * this.locals.reduce((sum, { submatrices }) => sum + submatrices.length, 0);
    const matrix = pattern.matrix(writers * writerBytes(pattern.largest));
    return { matrix, sources, target: blockTarget(matrix, pattern.largest, writers), repeats };
  }

  /**
   * Runs the element loop once. The pass's vectors must come from the pool, so that all threads can
   * write to them.
   */
  run({ state, vectors, layout, matrices }: Pass, pool: Pool = ONE_THREAD): void {
    const { threads } = pool;
    if (this.tasks?.threads !== threads)
      this.tasks = { threads, plan: siteTasks(this.locals, this.numbering, threads) };
    layout?.target.taken.fill(0);
    const data: JobData = {
      tasks: this.tasks.plan,
      state: state && pool.share(state),
      vectors,
      matrices,
      target: layout?.target,
      repeats: layout?.repeats,
    };
    pool.run(this.job, data, data.tasks, layout?.matrix.arena.isShared ?? true);
  }

  private prepare(
    { tasks, state, vectors, matrices, target, repeats }: JobData,
    kernelsOn: KernelsOn,
  ): (place: number) => void {
    const condenser = new Condenser(this.numbering.constraints);
    const loops = this.locals.map((local, t) => {
      const wantsMatrix = target && local.hasMatrix && (matrices?.[t] ?? true);
      const rhs = local.hasVector ? vectors?.[t] : undefined;
      if (!wantsMatrix && !rhs) return undefined;
      local.restart(state);
      const writers = wantsMatrix
        ? local.submatrices.map(() => new BlockWriter(target, kernelsOn))
        : undefined;
      return siteLoop(local, { rhs, writers, condenser, isRepeat: repeats?.[t] });
    });
    return (place) => {
      const [integrand, from, to] = tasks.ranges.subarray(3 * tasks.order[place]);
      loops[integrand]?.(from, to);
    };
  }
}

function areAllRepeats(rows: Int32Array, sources: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (sources[rows[i]] === rows[i]) return false;
  return true;
}

/** Minus the vector of some integrands, for each of `count` coefficients. */
export function vectorOf(
  integrands: readonly Integrand[],
  count: number,
  state?: Float64Array,
): Float64Array {
  const rhs = new Float64Array(count);
  const withoutMatrices = integrands.map((own) => ({ ...own, jacobian: [], kept: undefined }));
  const numbering = { size: count, coefficientCount: count };
  new Assembler(numbering, withoutMatrices).run({ state, vectors: integrands.map(() => rhs) });
  return rhs;
}
