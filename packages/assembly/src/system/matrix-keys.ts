// With constant coefficients, most cells and faces of a grid have the same element matrix.

import { NORMAL, type Scalar, variablesOf } from '@cutfem/expressions';
import { CellData, type Measure, UNSHARED } from '@cutfem/meshes';
import { cellDataOn } from '../evaluation/evaluator.js';
import type { FieldSide } from '../evaluation/field-tables.js';
import { CellValue, ParameterValue } from '../language/symbols.js';

/** Gives equal keys to the sites that have equal element matrices, while no parameter changes. */
export class MatrixKeys {
  /** Whether the matrix's coefficients are the same at all points of a site, or depend only on its normal. */
  readonly isTranslationInvariant: boolean;
  private readonly cellValues: CellValue[];
  /** The spaces whose functions differ from cell to cell, as splines do near a wall. */
  private readonly varyingSides: FieldSide[];
  /**
   * The last key, and the numbers that it was made from. The next site mostly has the same numbers,
   * and then no new string is built.
   */
  private key = '';
  private readonly numbers: Float64Array;

  constructor(
    private readonly measure: Measure,
    coefficients: readonly Scalar[],
    sides: readonly FieldSide[],
  ) {
    const inputs = variablesOf(coefficients);
    this.isTranslationInvariant = inputs.every(
      (input) =>
        input instanceof CellValue || input instanceof ParameterValue || NORMAL.includes(input),
    );
    this.cellValues = inputs.filter(
      (input): input is CellValue => input instanceof CellValue && input.source instanceof CellData,
    );
    this.varyingSides = sides.filter(({ space }) => space.basis.variantOf);
    this.numbers = new Float64Array(1 + this.cellValues.length + this.varyingSides.length).fill(
      UNSHARED,
    );
  }

  /** `undefined` for a site whose matrix is like no other's. */
  keyOf(index: number): string | undefined {
    const { measure, cellValues, varyingSides, numbers } = this;
    const ruleKey = this.isTranslationInvariant ? measure.ruleKeyOf(index) : UNSHARED;
    if (ruleKey === UNSHARED) return undefined;
    const { elements } = measure.definition;
    let isSame = ruleKey === numbers[0];
    numbers[0] = ruleKey;
    let at = 1;
    for (let k = 0; k < cellValues.length; k++, at++) {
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
      isSame &&= value === numbers[at];
      numbers[at] = value;
    }
    for (let k = 0; k < varyingSides.length; k++, at++) {
      const own = varyingSides[k];
      const variant = own.space.basis.variantOf?.(own.elementFor(elements[own.side][index])) ?? 0;
      isSame &&= variant === numbers[at];
      numbers[at] = variant;
    }
    if (!isSame) this.key = numbers.join();
    return this.key;
  }
}
