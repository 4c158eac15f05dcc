// The host's linear solver, for a form whose domain is one rank's slab. Each rank assembles its slab
// and halo, and hands over its own rows.

import { InputError, SolveError } from '@cutfem/expressions';
import type { Slab } from '@cutfem/meshes';
import {
  axpy,
  type Cluster,
  type ClusterSolver,
  type FieldPart,
  gather,
  type LinearSolution,
  type Partition,
  roundingResidual,
  type SparseMatrix,
  scatter,
} from '@cutfem/solvers';
import { isPressure, linearBlocks } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import type { Backend, Progress } from '../prepared/backend.js';
import { FreeModes, orthonormalised, rigidModes } from './modes.js';
import { Ownership } from './ownership.js';

/**
 * The host's solver measures its residual on a scaled system, so the one computed here may be this
 * many times larger.
 */
const ALLOWANCE = 1e3;
/** The share of the load that may be left along a free mode, from the error of quadrature. */
const MAX_UNMET = 1e-5;

function slabOf(form: WeakForm): Slab {
  const fields = Object.values(form.fields);
  const { slab } = fields[0].space.domain;
  if (!slab) {
    throw new InputError(
      'The solver "petsc" does not take a method that cuts a domain of its own. Use the default method.',
      { subject: 'solver' },
    );
  }
  const isPlain = ({ space }: (typeof fields)[number]): boolean =>
    space.domain.slab === slab &&
    space.continuity !== 'global' &&
    !space.isTrace &&
    !space.basis.components &&
    !space.basis.extension &&
    space.constraints.size === 0;
  if (fields.every(isPlain) && !form.recover) return slab;
  throw new InputError(
    'The solver "petsc" needs Lagrange or spline fields, with no aggregation, multiplier or global unknown. Use another solver, or the default method.',
    { subject: 'solver' },
  );
}

export class DistributedBackend implements Backend {
  readonly partition: Partition;
  readonly count: number;
  readonly takesStencils = false;
  readonly rows: Uint8Array;
  private readonly ownership: Ownership;
  /**
   * The rigid motions of each field, and below those that the matrix leaves free. These vectors
   * have one entry for each unknown that this rank owns.
   */
  private readonly rigid: Float64Array[][];
  private free: FreeModes[] = [];
  /** An orthonormal basis of the free modes. */
  private nullSpace: Float64Array[] = [];
  private current:
    | { matrix: SparseMatrix; isSymmetric: boolean; solver: ClusterSolver }
    | undefined;
  private imbalance = 0;
  private isLoadJudged = false;

  constructor(
    private readonly form: WeakForm,
    private readonly cluster: Cluster,
    private readonly tolerance: number,
    private readonly onProgress: Progress,
  ) {
    const ownership = new Ownership(form, slabOf(form));
    const { owned } = ownership;
    this.ownership = ownership;
    this.count = ownership.count;
    this.partition = {
      owns: (unknown) => ownership.owns(unknown),
      sum: (values) => cluster.sum(values),
      dot: (a, b) => ownership.dot(gather(a, owned), gather(b, owned)),
      synchronised: (values) => ownership.spread(gather(values, owned)),
    };
    const isOwned = new Float64Array(form.size).map((_, i) => Number(ownership.owns(i)));
    this.rows = Uint8Array.from(form.unknowns.prolong(isOwned));
    this.rigid = form.unknowns.blocks.map((block) => rigidModes(block, ownership));
  }

  findModes(matrix: SparseMatrix): void {
    const { form, ownership } = this;
    const candidates = linearBlocks(form);
    this.isLoadJudged = false;
    this.free = form.unknowns.blocks.flatMap((block, k) =>
      candidates.includes(block)
        ? new FreeModes(form, block, this.rigid[k], matrix, ownership)
        : [],
    );
    const modes = this.free.flatMap((own) => own.modes.map((mode) => mode.slice()));
    this.nullSpace = orthonormalised(modes, ownership.dot);
  }

  setUp(matrix: SparseMatrix): void {
    const { form, cluster, nullSpace, tolerance } = this;
    const { owned, numbers } = this.ownership;
    const onNoRank = (test: boolean): boolean =>
      cluster.sum(Float64Array.of(Number(test)))[0] === 0;
    const placeOf = (unknown: number): number => owned.findLastIndex((own) => own < unknown) + 1;
    const fields = form.unknowns.blocks.map(
      ({ field, start, size, coefficients }, k): FieldPart => {
        const [from, to] = [placeOf(start), placeOf(start + size)];
        return {
          start: from,
          size: to - from,
          // Where components are fixed one by one, a node's unknowns no longer make a block.
          blockSize: onNoRank(coefficients !== undefined) ? field.space.perNode : 1,
          isPressure: isPressure(form, field.name),
          rigidModes: this.rigid[k].map((mode) => mode.subarray(from, to)),
        };
      },
    );
    const isSymmetric = onNoRank(!matrix.isSymmetric());
    this.release();
    const solver = cluster.setUp({
      matrix,
      owned,
      numbers,
      isSymmetric,
      fields,
      nullSpace,
      tolerance,
    });
    this.current = { matrix, isSymmetric, solver };
  }

  solve(whole: Float64Array, stage: string): LinearSolution {
    const { ownership, nullSpace, cluster, tolerance } = this;
    const { matrix, isSymmetric, solver } = this.current as NonNullable<
      DistributedBackend['current']
    >;
    const { owned, dot } = ownership;
    this.onProgress(stage);
    const rhs = gather(whole, owned);
    // The residual of a later Newton step is all rounding and quadrature error, and says nothing of the data.
    if (this.isLoadJudged) for (const own of this.free) own.removeUniformLoads(rhs);
    else this.imbalance = Math.max(0, ...this.free.map((own) => own.balance(rhs)));
    this.isLoadJudged = !this.form.isLinear;
    const { x, ...report } = solver.solve(rhs);

    const all = ownership.spread(x);
    const left = gather(matrix.times(all), owned);
    axpy(-1, rhs, left);
    const unmet = nullSpace.map((mode) => dot(mode, left));
    for (const [k, mode] of nullSpace.entries()) axpy(-unmet[k], mode, left);
    const [error, size] = [left, rhs].map((own) => Math.sqrt(dot(own, own)));
    if (!isSymmetric && Math.hypot(...unmet) > MAX_UNMET * size) {
      throw new SolveError(
        'The conditions leave a constant or a rigid motion free, and this nonsymmetric form has a condition of balance ' +
          'that the solver "petsc" does not find. Add a Dirichlet or Robin condition, or use another solver.',
        'singular',
      );
    }
    const [rounding] = cluster.sum(
      Float64Array.of(roundingResidual(gather(matrix.absoluteRowSums(), owned), x)),
    );
    if (!(error <= Math.max(ALLOWANCE * tolerance * size, Math.min(rounding, 1e-5 * size)))) {
      throw new SolveError(
        `PETSc did not converge: the relative residual is ${(error / size).toExponential(1)} after ${report.iterations} iterations. ` +
          'A loose part may be free to move, or the problem may need other options.',
      );
    }
    return { ...report, x: all, residual: size === 0 ? 0 : error / size };
  }

  removeUniformLoads(whole: Float64Array): void {
    const { owned } = this.ownership;
    const rhs = gather(whole, owned);
    for (const own of this.free) own.removeUniformLoads(rhs);
    scatter(rhs, owned, whole);
  }

  settle(all: Float64Array): { modes: Float64Array[]; imbalance: number } {
    const { ownership, free } = this;
    const x = gather(all, ownership.owned);
    for (const own of free) own.project(x);
    all.set(ownership.spread(x));
    return {
      modes: free.flatMap(({ modes }) => modes.map((mode) => ownership.spread(mode))),
      imbalance: this.imbalance,
    };
  }

  release(): void {
    this.current?.solver.release();
    this.current = undefined;
  }
}
