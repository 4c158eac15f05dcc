// A load that is linear in a known field, as the last solution is in a time step, is a matrix times
// that field's coefficients. The product costs far less than integrating the load again.

import { partial, variablesOf } from '@cutfem/expressions';
import { axpy, type SparseMatrix } from '@cutfem/solvers';
import { hasConditionOn, jetsOf, withoutJets } from '../language/linearisation.js';
import { type Source, sourcesOf, type Watch } from '../language/sources.js';
import { CallbackValue, fieldSymbol, type Jet } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';
import { Assembler, type MatrixLayout } from '../system/assembler.js';

/** The load that one known field puts on a form. */
export class FieldLoad {
  /** The data on which its matrix depends. */
  readonly sources: readonly Source[];
  private readonly assembler: Assembler;
  private layout: MatrixLayout | undefined;
  private version = Number.NaN;
  private readonly padded: Float64Array;

  /** The matrix is square. Its rows are the form's `count` coefficients, and the field's are its columns from `offset` on. */
  constructor(
    private readonly coefficients: Float64Array,
    private readonly offset: number,
    integrands: readonly Integrand[],
    count: number,
  ) {
    const size = Math.max(count, offset + coefficients.length);
    this.padded = new Float64Array(size);
    this.assembler = new Assembler({ size, coefficientCount: size }, integrands);
    this.sources = sourcesOf(
      integrands.flatMap(({ jacobian }) => jacobian.map((summand) => summand.coefficient)),
    );
  }

  /** Subtracts the load from a vector, by coefficient. */
  addTo(rhs: Float64Array, watch: Watch): void {
    this.padded.set(this.coefficients, this.offset);
    axpy(
      -1,
      this.matrix(watch.versionOf(this.sources)).times(this.padded).subarray(0, rhs.length),
      rhs,
    );
  }

  private matrix(version: number): SparseMatrix {
    this.layout ??= this.assembler.layOut();
    if (version === this.version) return this.layout.matrix;
    this.version = Number.NaN;
    this.layout.matrix.values.fill(0);
    this.assembler.run({ layout: this.layout });
    this.version = version;
    return this.layout.matrix;
  }
}

/**
 * The derivatives of a load by its known fields. There are none if it is not affine in them, or if
 * they could not be kept from one solve to the next.
 */
function slopesOf({ residual, kept }: Integrand): Integrand['jacobian'] | undefined {
  const slopes = residual.flatMap(({ test, coefficient }) =>
    jetsOf([coefficient], 'known').map((trial) => ({
      test,
      trial,
      coefficient: partial(coefficient, trial),
    })),
  );
  const factors = slopes.map(({ coefficient }) => coefficient);
  const isAffine =
    jetsOf(factors, 'known').length === 0 &&
    !residual.some(({ coefficient }) => hasConditionOn(coefficient, 'known'));
  const isSteady = !variablesOf(factors).some((input) => input instanceof CallbackValue);
  return isAffine && isSteady && !kept ? slopes : undefined;
}

/** Takes out of some loads what is linear in known fields. `rest` is the integrands with what is left. */
export function splitFieldLoads(
  integrands: readonly Integrand[],
  count: number,
): { rest: Integrand[]; fieldLoads: FieldLoad[] } {
  const byField = new Map<Float64Array, { offset: number; integrands: Integrand[] }>();
  const rest = integrands.map((integrand) => {
    const slopes = slopesOf(integrand) ?? [];
    if (slopes.length === 0) return integrand;
    for (const known of new Set(slopes.map(({ trial }) => trial.field))) {
      const own = slopes.filter(({ trial }) => trial.field === known);
      const coefficients = known.coefficients as Float64Array;
      // The field's columns start at its test function's offset. If both have the same space, the
      // matrix then has the usual square blocks and stores no needless zeros.
      const entry = byField.get(coefficients) ?? {
        offset: own[0].test.field.offset,
        integrands: [],
      };
      byField.set(coefficients, entry);
      const column = fieldSymbol({
        name: known.name,
        space: known.space,
        role: 'unknown',
        offset: entry.offset,
      });
      const jacobian = own.map((summand) => ({ ...summand, trial: summand.trial.of(column) }));
      entry.integrands.push({ ...integrand, residual: [], jacobian });
    }
    const jets: Jet[] = slopes.map(({ trial }) => trial);
    const residual = integrand.residual
      .map(({ test, coefficient }) => ({ test, coefficient: withoutJets(coefficient, jets) }))
      .filter(({ coefficient }) => coefficient.value !== 0);
    return { ...integrand, residual };
  });
  const fieldLoads = [...byField].map(
    ([coefficients, own]) => new FieldLoad(coefficients, own.offset, own.integrands, count),
  );
  return { rest, fieldLoads };
}
