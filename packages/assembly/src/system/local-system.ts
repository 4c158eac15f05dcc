import { NORMAL, variablesOf } from '@cutfem/expressions';
import { CellData, type Site } from '@cutfem/meshes';
import { Compression } from '@cutfem/quadrature';
import { componentOf } from '@cutfem/spaces';
import { CHUNK, cellDataOn, Evaluator, type Program } from '../evaluation/evaluator.js';
import type { FieldSide } from '../evaluation/field-tables.js';
import type { Term } from '../language/form.js';
import type { JacobianPart, ResidualPart } from '../language/linearisation.js';
import { CellValue, type Jet } from '../language/symbols.js';
import { type DensePart, denseParts } from './dense-parts.js';

/** The local unknowns of one field on one side: component by component, from `start`. */
interface Slot {
  readonly side: FieldSide;
  /** The field's first unknown in the whole system. */
  readonly offset: number;
  readonly start: number;
}

/** The basis functions of a jet: their place among the local unknowns, and their table. */
interface Functions {
  readonly start: number;
  readonly size: number;
  readonly table: number;
}

/** The Jacobian's parts that share a test jet and a trial component, and so one dense product. */
interface Product {
  readonly test: Functions;
  readonly parts: { readonly trial: Functions; readonly output: number }[];
}

/** Past this, a Gauss grid's negative weights cost digits that high degrees cannot spare. */
const MAX_COMPRESSED_DEGREE = 8;

/** The element matrix and vector of one term, site by site. */
export class LocalSystem {
  /** The number of local unknowns, their numbers at the site in hand, and the results there. */
  readonly size: number = 0;
  readonly unknowns: Int32Array;
  readonly matrix: Float64Array;
  readonly vector: Float64Array;
  readonly hasVector: boolean;
  readonly hasMatrix: boolean;
  /** What of the matrix is not always zero. */
  readonly parts: readonly DensePart[];
  readonly evaluator: Evaluator;
  private readonly slots: Slot[] = [];
  private readonly tests: Functions[];
  private readonly products: Product[] = [];
  private readonly residualProgram: Program;
  private readonly jacobianProgram: Program;
  private readonly weighted: Float64Array;
  private readonly scratch: number;
  /** Whether the matrix depends only on the site's shape, `cellValues` and the bases' variants; and those at the last site. */
  private readonly isTranslationInvariant: boolean;
  private readonly cellValues: CellValue[];
  private readonly varyingSides: FieldSide[];
  private readonly signature: Float64Array;
  /** Present if the matrix is the integral of polynomials over some of a box. */
  private readonly compression: Compression | undefined;

  constructor(
    private readonly term: Term,
    residual: readonly ResidualPart[],
  ) {
    const { measure, jacobian, used } = term;
    const jets = [
      ...residual.map(({ test }) => test),
      ...jacobian.flatMap(({ test, trial }) => [test, trial]),
    ];
    const [ofResidual, ofJacobian] = [residual, jacobian].map((parts) =>
      parts.map(({ coefficient }) => coefficient),
    );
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
    for (const [output, part] of jacobian.entries()) {
      const trial = this.functionsOf(part.trial);
      const key = `${part.test.key} ${trial.start} ${trial.size}`;
      const product = products.get(key) ?? { test: this.functionsOf(part.test), parts: [] };
      product.parts.push({ trial, output });
      products.set(key, product);
    }
    this.products = [...products.values()];
    this.parts = this.partsOf(jacobian);

    const { arena } = this.evaluator;
    const matrixSize = this.hasMatrix ? this.size ** 2 : 0;
    this.scratch = arena.allocate(
      8 * CHUNK * Math.max(0, ...jets.map(({ field }) => field.space.basis.size)),
    );
    const block = arena.newDoubles(CHUNK + this.size + matrixSize);
    this.weighted = block.subarray(0, CHUNK);
    this.vector = block.subarray(CHUNK, CHUNK + this.size);
    this.matrix = block.subarray(CHUNK + this.size);
    this.unknowns = new Int32Array(this.size);

    const inputs = variablesOf(ofJacobian);
    this.isTranslationInvariant = inputs.every(
      (input) => input instanceof CellValue || NORMAL.includes(input),
    );
    const { mesh } = measure.domain;
    const degrees = this.evaluator.tables.sides.map(
      ({ functions }) => functions.polynomialDegree ?? Infinity,
    );
    const degree = 2 * Math.max(0, ...degrees);
    const isOnBoxes = measure.parts.role === 'interior' && !mesh.reference.simplex && !mesh.map;
    if (this.isTranslationInvariant && isOnBoxes && degree <= MAX_COMPRESSED_DEGREE)
      this.compression = new Compression(mesh.dim, degree);
    this.cellValues = inputs.filter(
      (input): input is CellValue => input instanceof CellValue && input.source instanceof CellData,
    );
    this.varyingSides = this.slots
      .map(({ side }) => side)
      .filter(({ space }) => space.basis.variantOf);
    this.signature = new Float64Array(1 + this.cellValues.length + this.varyingSides.length).fill(
      -1,
    );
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

  private partsOf(jacobian: readonly JacobianPart[]): DensePart[] {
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
    return denseParts(this.size, [...groups.values()], pairs);
  }

  /** Sets `unknowns` for a site. */
  number(index: number): void {
    const { elements } = this.term.measure.parts;
    const { slots, unknowns } = this;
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
          unknowns[k++] = offset + perNode * elementToNodes[first + i] + c;
      }
    }
  }

  /** Whether `matrix` already holds this site's. If not, the caller must compute it next. */
  matrixIsCurrent(index: number): boolean {
    if (!this.isTranslationInvariant) return false;
    const { signature, cellValues } = this;
    const { measure } = this.term;
    const { elements } = measure.parts;
    const shape = measure.shapeOf(index);
    let isSame = shape >= 0 && shape === signature[0];
    signature[0] = shape;
    for (let k = 0; k < cellValues.length; k++) {
      const { source, side } = cellValues[k];
      const from = side ?? 0;
      const to = side ?? elements.length - 1;
      const value = cellDataOn(
        measure,
        source as CellData,
        elements[from][index],
        elements[to][index],
        from,
        to,
      );
      isSame &&= value === signature[k + 1];
      signature[k + 1] = value;
    }
    for (let k = 0, at = 1 + cellValues.length; k < this.varyingSides.length; k++, at++) {
      const own = this.varyingSides[k];
      const variant = own.space.basis.variantOf?.(own.elementFor(elements[own.side][index])) ?? 0;
      isSame &&= variant === signature[at];
      signature[at] = variant;
    }
    return isSame;
  }

  get siteCount(): number {
    return this.term.measure.count;
  }

  /** Makes no site's matrix current. */
  forgetMatrix(): void {
    this.signature[0] = -1;
  }

  /** Takes a matrix that was computed elsewhere. */
  setMatrix(matrix: Float64Array): void {
    this.matrix.set(matrix);
    this.forgetMatrix();
  }

  /** It may change the site's rule. */
  compute(site: Site, withVector: boolean, withMatrix: boolean): void {
    const { compression } = this;
    if (withMatrix && compression && site.shape < 0 && site.rule.count > 2 * compression.count) {
      // Data need not be defined outside the domain, so the vector keeps the rule's own points.
      if (withVector) this.integrate(site, true, false);
      compression.apply(site.rule);
      this.integrate(site, false, true);
    } else this.integrate(site, withVector, withMatrix);
  }

  private integrate(site: Site, withVector: boolean, withMatrix: boolean): void {
    if (withVector) for (let i = 0; i < this.size; i++) this.vector[i] = 0;
    if (withMatrix) this.matrix.fill(0);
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
        this.vector.byteOffset + 8 * start,
      );
    }
  }

  private addToMatrix(weights: Float64Array): void {
    const { evaluator, scratch } = this;
    const values = evaluator.run(this.jacobianProgram);
    const { ld } = evaluator;
    const { kernels } = evaluator.arena;
    for (const { test, parts } of this.products) {
      let terms = 0;
      for (const { trial, output } of parts) {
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
      const { trial } = parts[0];
      const corner = this.matrix.byteOffset + 8 * (test.start * this.size + trial.start);
      kernels.addRowProducts(test.size, trial.size, ld, test.table, scratch, corner, this.size);
    }
  }
}
