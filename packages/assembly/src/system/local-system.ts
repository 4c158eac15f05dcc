import { type Site, UNSHARED } from '@cutfem/meshes';
import { Compression } from '@cutfem/quadrature';
import { componentOf } from '@cutfem/spaces';
import { CHUNK, Evaluator, type Program } from '../evaluation/evaluator.js';
import type { FieldSide } from '../evaluation/field-tables.js';
import type { JacobianSummand } from '../language/linearisation.js';
import { resolvingData } from '../language/partition.js';
import type { Jet } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';
import { type DenseSubmatrix, denseSubmatrices } from './dense-submatrices.js';
import { ElementCache } from './element-cache.js';
import { MatrixKeys } from './matrix-keys.js';

/** The local coefficients of one field on one side: component by component, from `start`. */
interface Slot {
  readonly side: FieldSide;
  /** The field's first coefficient among all of the form's. */
  readonly offset: number;
  readonly start: number;
}

/** The basis functions of a jet: their place among the local coefficients, and their table. */
interface Functions {
  readonly start: number;
  readonly size: number;
  readonly table: number;
}

/**
 * The Jacobian's summands that share a test jet and a trial component. They are added by one dense
 * matrix product.
 */
interface Product {
  readonly test: Functions;
  readonly summands: { readonly trial: Functions; readonly output: number }[];
}

/**
 * Above this degree a rule is not compressed, since the negative weights of the compressed rule
 * would cost too many digits.
 */
const MAX_COMPRESSED_DEGREE = 8;

/** The bytes that one integrand may spend on matrices that several sites share. */
const SHARED_BUDGET = 2 ** 22;

/** The element matrix and vector of one integrand, site by site. */
export class LocalSystem {
  /** The number of local coefficients, and which of the form's they are at the site in hand. */
  readonly size: number = 0;
  readonly coefficients: Int32Array;
  /** The results of `integrate`, which must not be changed. The matrix is stored by rows. */
  matrix: Float64Array;
  vector: Float64Array;
  readonly hasVector: boolean;
  readonly hasMatrix: boolean;
  /** The blocks of the matrix that are not always zero. */
  readonly submatrices: readonly DenseSubmatrix[];
  private readonly evaluator: Evaluator;
  private readonly read: (index: number) => Site;
  /** Where new results are computed. */
  private readonly matrixBuffer: Float64Array;
  private readonly vectorBuffer: Float64Array;
  private readonly slots: Slot[] = [];
  private readonly tests: Functions[];
  private readonly products: Product[] = [];
  private readonly residualProgram: Program;
  private readonly jacobianProgram: Program;
  private readonly weighted: Float64Array;
  private readonly scratch: number;
  readonly keys: MatrixKeys;
  private readonly shared = new ElementCache(SHARED_BUDGET);
  /** The same for a uniform load. */
  private readonly loadKeys: MatrixKeys;
  private readonly sharedLoads = new ElementCache(SHARED_BUDGET);
  /**
   * Present if the matrix integrates polynomials over parts of boxes. A long rule can then be
   * replaced by weights on a Gauss grid.
   */
  private readonly compression: Compression | undefined;

  constructor(readonly integrand: Integrand) {
    const { orders, residual, jacobian, used } = integrand;
    const jets = [
      ...residual.map(({ test }) => test),
      ...jacobian.flatMap(({ test, trial }) => [test, trial]),
    ];
    const [ofResidual, ofJacobian] = [residual, jacobian].map((summands) =>
      summands.map(({ coefficient }) => coefficient),
    );
    const measure = resolvingData(integrand.measure, [...ofResidual, ...ofJacobian]);
    this.read = measure.reader(...orders);
    this.evaluator = new Evaluator(measure, [...ofResidual, ...ofJacobian], jets, used);
    this.residualProgram = this.evaluator.compile(ofResidual);
    this.jacobianProgram = this.evaluator.compile(ofJacobian);
    this.hasVector = residual.length > 0;
    this.hasMatrix = jacobian.length > 0;

    for (const jet of jets) {
      if (this.slotOf(jet)) continue;
      const { offset, space } = jet.field;
      this.slots.push({ side: this.evaluator.tables.sideOf(jet), offset, start: this.size });
      this.size += space.perNode * space.basis.size;
    }
    this.tests = residual.map(({ test }) => this.functionsOf(test));
    const products = new Map<string, Product>();
    for (const [output, summand] of jacobian.entries()) {
      const trial = this.functionsOf(summand.trial);
      const key = `${summand.test.key} ${trial.start} ${trial.size}`;
      const product = products.get(key) ?? { test: this.functionsOf(summand.test), summands: [] };
      product.summands.push({ trial, output });
      products.set(key, product);
    }
    this.products = [...products.values()];
    this.submatrices = this.submatricesOf(jacobian);

    const { arena } = this.evaluator;
    const matrixSize = this.hasMatrix ? this.size ** 2 : 0;
    this.scratch = arena.allocate(
      8 * CHUNK * Math.max(0, ...jets.map(({ field }) => field.space.basis.size)),
    );
    const block = arena.newDoubles(CHUNK + this.size + matrixSize);
    this.weighted = block.subarray(0, CHUNK);
    this.vector = this.vectorBuffer = block.subarray(CHUNK, CHUNK + this.size);
    this.matrix = this.matrixBuffer = block.subarray(CHUNK + this.size);
    this.coefficients = new Int32Array(this.size);

    const sides = this.slots.map(({ side }) => side);
    this.keys = new MatrixKeys(measure, ofJacobian, sides);
    this.loadKeys = new MatrixKeys(measure, ofResidual, sides);
    const { mesh } = measure.domain;
    const degrees = this.evaluator.tables.sides.map(
      ({ functions }) => functions.polynomialDegree ?? Infinity,
    );
    const degree = 2 * Math.max(0, ...degrees);
    const isOnBoxes =
      measure.definition.role === 'interior' && !mesh.reference.simplex && !mesh.map;
    if (this.keys.isTranslationInvariant && isOnBoxes && degree <= MAX_COMPRESSED_DEGREE)
      this.compression = new Compression(mesh.dim, degree);
  }

  private slotOf(jet: Jet): Slot | undefined {
    const { side } = this.evaluator.tables.sideOf(jet);
    const { offset, space } = jet.field;
    return this.slots.find(
      (slot) => slot.side.side === side && slot.offset === offset && slot.side.space === space,
    );
  }

  private functionsOf(jet: Jet): Functions {
    const { start, functions } = componentOf(jet.field.space.basis, jet.component, jet.part);
    return {
      start: (this.slotOf(jet) as Slot).start + start,
      size: functions.size,
      table: this.evaluator.tables.addressOf(jet),
    };
  }

  private submatricesOf(jacobian: readonly JacobianSummand[]): DenseSubmatrix[] {
    const groups = new Map<number, number[]>();
    for (const { side, offset, start } of this.slots) {
      const { basis, perNode } = side.space;
      for (let c = 0; c < perNode; c++) {
        const own = Array.from({ length: basis.size }, (_, i) => start + c * basis.size + i);
        groups.set(offset + c, [...(groups.get(offset + c) ?? []), ...own]);
      }
    }
    const keys = [...groups.keys()];
    const groupOf = ({ field, component }: Jet): number =>
      keys.indexOf(field.offset + (component % field.space.perNode));
    const pairs = jacobian.map(({ test, trial }) => [groupOf(test), groupOf(trial)] as const);
    return denseSubmatrices(this.size, [...groups.values()], pairs);
  }

  /** Sets `coefficients` for a site. */
  number(index: number): void {
    const { elements } = this.integrand.measure.definition;
    const { slots, coefficients } = this;
    for (let s = 0; s < slots.length; s++) {
      const { side, offset, start } = slots[s];
      const {
        basis: { size },
        perNode,
        elementToNodes,
      } = side.space;
      const first = side.elementFor(elements[side.side][index]) * size;
      for (let c = 0, k = start; c < perNode; c++) {
        for (let i = 0; i < size; i++)
          coefficients[k++] = offset + perNode * elementToNodes[first + i] + c;
      }
    }
  }

  get siteCount(): number {
    return this.integrand.measure.count;
  }

  /** Whether `matrix` keeps its values when another is computed. */
  get isMatrixShared(): boolean {
    return this.matrix !== this.matrixBuffer;
  }

  /** Begins a pass over the sites, in which data may have new values. `state` is the coefficients of the form's fields. */
  restart(state: Float64Array | undefined): void {
    this.evaluator.state = state;
    this.shared.clear();
    this.sharedLoads.clear();
  }

  /** Sets `vector`, `matrix` or both for a site. Returns false if the site has no points. */
  integrate(index: number, wantsVector: boolean, wantsMatrix: boolean): boolean {
    const { kept } = this.integrand;
    const keptKey = kept?.keyOf(index);
    const isKept = kept !== undefined && keptKey !== undefined;
    const key = wantsMatrix ? this.keys.keyOf(index) : undefined;
    let vector = isKept && wantsVector ? kept.loads.get(keptKey) : undefined;
    let matrix = isKept && wantsMatrix ? kept.matrices.get(keptKey) : undefined;
    if (key !== undefined) matrix ??= this.shared.get(key);
    const loadKey = wantsVector && !vector ? this.loadKeys.keyOf(index) : undefined;
    if (loadKey !== undefined) vector = this.sharedLoads.get(loadKey);
    const needsVector = wantsVector && !vector;
    const needsMatrix = wantsMatrix && !matrix;
    if (needsVector || needsMatrix) {
      const site = this.read(index);
      if (site.rule.count === 0) return false;
      this.compute(site, needsVector, needsMatrix);
    }
    if (needsMatrix && key !== undefined) matrix = this.shared.keep(key, this.matrixBuffer, true);
    if (needsVector && loadKey !== undefined)
      this.sharedLoads.keep(loadKey, this.vectorBuffer, true);
    matrix ??= this.matrixBuffer;
    vector ??= this.vectorBuffer;
    if (isKept && needsVector) kept.loads.keep(keptKey, vector, true);
    if (isKept && wantsMatrix) kept.matrices.keep(keptKey, matrix, matrix === this.matrixBuffer);
    this.matrix = matrix;
    this.vector = vector;
    return true;
  }

  private compute(site: Site, withVector: boolean, withMatrix: boolean): void {
    const { compression } = this;
    const isLong =
      compression && site.ruleKey === UNSHARED && site.rule.count > 2 * compression.count;
    if (withMatrix && isLong) {
      // Data need not be defined outside the domain, so the vector keeps the rule's own points.
      if (withVector) this.sumOverPoints(site, true, false);
      // This changes the reader's copy of the rule, and not one that the domain keeps.
      compression.apply(site.rule);
      this.sumOverPoints(site, false, true);
    } else this.sumOverPoints(site, withVector, withMatrix);
  }

  private sumOverPoints(site: Site, withVector: boolean, withMatrix: boolean): void {
    if (withVector) for (let i = 0; i < this.size; i++) this.vectorBuffer[i] = 0;
    if (withMatrix) this.matrixBuffer.fill(0);
    for (let first = 0; first < site.rule.count; first += CHUNK) {
      this.evaluator.load(site, first);
      if (withVector) this.addToVector(site.rule.weights);
      if (withMatrix) this.addToMatrix(site.rule.weights);
    }
  }

  /** Sets `weighted` to one output times the weights, and says whether any of it is nonzero. */
  private weigh(values: Float64Array, output: number, weights: Float64Array): boolean {
    const { first, count, ld } = this.evaluator;
    let isNonzero = false;
    this.weighted[ld - 1] = 0;
    for (let q = 0; q < count; q++) {
      const value = values[output * CHUNK + q];
      this.weighted[q] = value * weights[first + q];
      if (value !== 0) isNonzero = true;
    }
    return isNonzero;
  }

  private addToVector(weights: Float64Array): void {
    const { evaluator, tests } = this;
    const values = evaluator.run(this.residualProgram);
    const { count, ld, arena } = evaluator;
    for (let k = 0; k < tests.length; k++) {
      if (!this.weigh(values, k, weights)) continue;
      const { start, size, table } = tests[k];
      arena.kernels.addTransposedProduct(
        count,
        size,
        table,
        ld,
        this.weighted.byteOffset,
        this.vectorBuffer.byteOffset + 8 * start,
      );
    }
  }

  private addToMatrix(weights: Float64Array): void {
    const { evaluator, scratch } = this;
    const values = evaluator.run(this.jacobianProgram);
    const { ld } = evaluator;
    const { kernels } = evaluator.arena;
    for (const { test, summands } of this.products) {
      let terms = 0;
      for (const { trial, output } of summands) {
        if (!this.weigh(values, output, weights)) continue;
        kernels.weightRows(
          trial.size,
          ld,
          trial.table,
          this.weighted.byteOffset,
          Number(terms++ > 0),
          scratch,
        );
      }
      if (terms === 0) continue;
      const { trial } = summands[0];
      const corner = this.matrixBuffer.byteOffset + 8 * (test.start * this.size + trial.start);
      kernels.addRowProducts(test.size, trial.size, ld, test.table, scratch, corner, this.size);
    }
  }
}
