// A form's matrix and loads, kept from one solve or Newton step to the next. Each term is integrated
// again only if something that it reads has changed.

import { ONE, type Scalar, variable, variablesOf } from '@cutfem/expressions';
import {
  axpy,
  dot,
  type Job,
  type Pool,
  type SparseMatrix,
  StencilMatrix,
  type SystemMatrix,
} from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { type Source, sourcesOf, Watch } from '../language/sources.js';
import { CellValue, ParameterValue } from '../language/symbols.js';
import { actionOf, atZero, type Integrand } from '../language/term.js';
import { Assembler, type MatrixLayout } from '../system/assembler.js';
import { LocalSystem } from '../system/local-system.js';
import { type FieldLoad, splitFieldLoads } from './field-loads.js';
import { splitScaledLoads, valueOfFactor } from './separable-loads.js';

/** The version of a result that must be computed before it is used. It equals no other. */
const STALE = Number.NaN;

/** One integrand's share of the matrix. */
interface MatrixShare {
  readonly sources: readonly Source[];
  /** The version of the sources when this share was last added to the matrix. */
  version: number;
  readonly isLinear: boolean;
  /**
   * Whether it is expected to change. The sum of the other shares is kept, and the varying ones are
   * added to a copy of that.
   */
  isVarying: boolean;
}

/** One integrand's load. */
interface Load {
  readonly sources: readonly Source[];
  version: number;
  /** Whether it is the effect of the Dirichlet values, and so changes with them too. */
  readonly isLifting: boolean;
  /** A formula of the parameters, by which the vector is multiplied. */
  readonly factor: Scalar;
  vector?: Float64Array;
}

export interface SystemOptions {
  /** Whether it will be solved many times, so that more is worth keeping. */
  readonly isReused: boolean;
  /** Whether rows that repeat others may be left out of the matrix. */
  readonly skipsRepeats: boolean;
  /** 1 for each coefficient whose equation is wanted. Default: all. */
  readonly rows?: Uint8Array;
}

const coefficientsOf = (summands: Integrand['residual']): Scalar[] =>
  summands.map(({ coefficient }) => coefficient);

/** An integrand on just the sites that have one of some marked coefficients. */
function touching(integrand: Integrand, isMarked: Uint8Array): Integrand {
  const local = new LocalSystem(integrand);
  const measure = integrand.measure.sites((index) => {
    local.number(index);
    return local.coefficients.some((coefficient) => isMarked[coefficient] === 1);
  });
  return { ...integrand, measure, kept: undefined };
}

/** A linear term's matrix times the Dirichlet values, as a load on the few sites that those reach. */
function liftingOf(term: Integrand, isLifted: Uint8Array): Integrand {
  return actionOf(touching(term, isLifted));
}

export class KeptSystem {
  /** The job that other threads run to help with assembly. */
  readonly job: Job<never>;
  private readonly assembler: Assembler;
  private readonly watch: Watch;
  private readonly shares: MatrixShare[];
  private readonly loads: (Load | undefined)[];
  private readonly fieldLoads: readonly FieldLoad[] = [];
  private layout: MatrixLayout | undefined;
  /**
   * The numbers per cell that the matrix reads. When they change, other rows may repeat, and the
   * layout is made anew.
   */
  private readonly cellData: readonly Source[];
  private layoutVersion = STALE;
  private stencils: StencilMatrix | undefined;
  /** The matrix's values without the varying shares, if it has both kinds. */
  private steadyValues: Float64Array | undefined;
  /** The Dirichlet values that the lifting loads were computed with. */
  private offset: Float64Array | undefined;

  constructor(
    private readonly form: WeakForm,
    private readonly options: SystemOptions,
  ) {
    const { unknowns, terms, isLinear } = form;
    const { isReused, rows } = options;
    const { isLifted, coefficientCount } = unknowns;
    let integrands: Integrand[] = terms.map((term) =>
      isLinear ? atZero(term) : { ...term, kept: undefined },
    );
    if (rows) integrands = integrands.map((own) => touching(own, rows));
    if (isReused || !isLinear)
      for (const { measure, orders } of integrands) measure.keepRules(...orders);
    const factors = new Map<Integrand, Scalar>();
    if (isLinear && isReused) {
      const { rest, fieldLoads } = splitFieldLoads(integrands, coefficientCount);
      this.fieldLoads = fieldLoads;
      const splits = rest.map(splitScaledLoads);
      for (const { integrand, factor } of splits.flatMap(({ scaled }) => scaled))
        factors.set(integrand, factor);
      integrands = [...splits.map((own) => own.rest), ...factors.keys()];
    }
    const firstLifting = integrands.length;
    if (isLinear && isLifted)
      integrands.push(
        ...terms
          .filter(({ jacobian }) => jacobian.length > 0)
          .map((term) => liftingOf(term, isLifted)),
      );

    this.shares = integrands.map(({ jacobian }, t) => {
      const entries = coefficientsOf(jacobian);
      const isTermLinear = terms[t]?.isLinear ?? true;
      const hasParameter = variablesOf(entries).some((input) => input instanceof ParameterValue);
      const isVarying = !isTermLinear || (isReused && hasParameter);
      return { sources: sourcesOf(entries), version: STALE, isLinear: isTermLinear, isVarying };
    });
    this.loads = integrands.map(({ residual }, t) =>
      isLinear && residual.length > 0
        ? {
            sources: sourcesOf(coefficientsOf(residual)),
            version: STALE,
            isLifting: t >= firstLifting,
            factor: factors.get(integrands[t]) ?? ONE,
          }
        : undefined,
    );
    const inputs = variablesOf(integrands.flatMap(({ jacobian }) => coefficientsOf(jacobian)));
    this.cellData = sourcesOf(inputs.filter((input) => input instanceof CellValue).map(variable));
    this.watch = new Watch(
      [...this.shares, ...this.loads, ...this.fieldLoads].flatMap((own) => own?.sources ?? []),
    );
    this.assembler = new Assembler(unknowns, integrands);
    this.job = this.assembler.job;
  }

  /** Looks for changes in the data. Each solve begins with it. */
  update(): void {
    this.watch.update();
    const { offset } = this.form.unknowns;
    if (offset === this.offset) return;
    this.offset = offset;
    for (const load of this.loads) if (load?.isLifting) load.version = STALE;
  }

  /** Says that the matrix's values are no longer those that were assembled. */
  discardMatrix(): void {
    this.steadyValues = undefined;
    for (const share of this.shares) share.version = STALE;
  }

  /**
   * The matrix and the load of a linear form. `isNew` says that the matrix has other values than at
   * the last call.
   */
  linear(pool: Pool): { matrix: SystemMatrix; isNew: boolean; rhs: Float64Array } {
    const { watch, offset } = this;
    const { unknowns } = this.form;
    const vectors = this.loads.map((load) => {
      if (!load || load.version === watch.versionOf(load.sources)) return undefined;
      load.version = STALE;
      const isZero = load.isLifting && !offset;
      load.vector = isZero
        ? undefined
        : (load.vector?.fill(0) ?? pool.allocate(Float64Array, unknowns.coefficientCount));
      return load.vector;
    });
    const isNew = this.assemble(pool, offset, vectors);
    const rhs = new Float64Array(unknowns.coefficientCount);
    for (const load of this.loads) {
      if (load) load.version = watch.versionOf(load.sources);
      if (load?.vector) axpy(this.factorOf(load), load.vector, rhs);
    }
    for (const fieldLoad of this.fieldLoads) fieldLoad.addTo(rhs, watch);
    if (this.fieldLoads.length > 0 && !Number.isFinite(dot(rhs, rhs))) this.findFaultyLoad();
    if (!this.options.isReused) this.loads.fill(undefined);
    const { matrix } = this.layout as MatrixLayout;
    return { matrix: this.stencils ?? matrix, isNew, rhs: unknowns.reduceVector(rhs) };
  }

  private factorOf({ factor, vector: own }: Load): number {
    const value = valueOfFactor(factor);
    if (Number.isFinite(value)) return value;
    // A load on a measure with no points has no effect.
    if (!own?.some(Boolean)) return 0;
    this.findFaultyLoad();
    return value;
  }

  /** Integrates the loads as they were written, so that an error names the datum and the place. */
  private findFaultyLoad(): void {
    const { unknowns, terms } = this.form;
    const vector = new Float64Array(unknowns.coefficientCount);
    new Assembler(unknowns, terms.map(atZero)).run({ vectors: terms.map(() => vector) });
  }

  /** Minus the residual of a nonlinear form at some unknowns. */
  rhsAt(x: Float64Array, pool: Pool): Float64Array {
    const { unknowns } = this.form;
    const rhs = pool.allocate(Float64Array, unknowns.coefficientCount);
    this.assembler.run(
      { state: unknowns.coefficientsAt(x), vectors: this.shares.map(() => rhs) },
      pool,
    );
    return unknowns.reduceVector(rhs);
  }

  /** The Jacobian of a nonlinear form at some unknowns. Each call refills the same matrix. */
  jacobianAt(x: Float64Array, pool: Pool): SparseMatrix {
    this.assemble(pool, this.form.unknowns.coefficientsAt(x), []);
    return (this.layout as MatrixLayout).matrix;
  }

  /** Integrates the given vectors, and brings the matrix up to date. Returns whether that changed it. */
  private assemble(
    pool: Pool,
    state: Float64Array | undefined,
    vectors: readonly (Float64Array | undefined)[],
  ): boolean {
    const { assembler, shares, watch } = this;
    const changed = shares.filter(
      ({ isLinear, sources, version }) => !isLinear || version !== watch.versionOf(sources),
    );
    if (changed.length === 0) {
      if (vectors.some(Boolean)) assembler.run({ state, vectors }, pool);
      return false;
    }
    for (const share of changed) {
      if (share.isVarying) continue;
      this.steadyValues = undefined;
      // What has changed once is likely to change again.
      share.isVarying = !Number.isNaN(share.version);
    }
    for (const share of changed) share.version = STALE;
    const layout = this.layoutFor(pool);
    const { values } = layout.matrix;
    const pass = (isVarying: boolean, withMatrices: boolean): void => {
      const own = shares.map((share) => share.isVarying === isVarying);
      const ownVectors = vectors.map((vector, t) => (own[t] ? vector : undefined));
      assembler.run(
        { state, vectors: ownVectors, layout: withMatrices ? layout : undefined, matrices: own },
        pool,
      );
    };
    const hasVarying = shares.some(({ isVarying }) => isVarying);
    if (this.steadyValues) values.set(this.steadyValues);
    pass(false, !this.steadyValues);
    if (hasVarying) {
      this.steadyValues ??= values.slice();
      pass(true, true);
    }
    for (const share of shares) share.version = watch.versionOf(share.sources);
    return true;
  }

  /** The layout, with zeros for values. */
  private layoutFor(pool: Pool): MatrixLayout {
    const version = this.watch.versionOf(this.cellData);
    if (this.layout && (!this.stencils || version === this.layoutVersion)) {
      this.layout.matrix.values.fill(0);
      return this.layout;
    }
    this.steadyValues = undefined;
    this.layoutVersion = version;
    this.layout = this.assembler.layOut(pool, this.options.skipsRepeats);
    const { matrix, sources } = this.layout;
    this.stencils = sources && new StencilMatrix(matrix, sources);
    return this.layout;
  }
}
