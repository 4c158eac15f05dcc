// The derivatives of the normal at the points of a site.

import {
  formatPoint,
  HIGHER_NORMAL_DERIVATIVE,
  InputError,
  NORMAL_GRADIENT,
  type Variable,
} from '@cutfem/expressions';
import type { Measure, Site } from '@cutfem/meshes';
import { PointValue } from '../language/symbols.js';

/** A curvature below this, times the size of a cell, is rounding. */
const FLAT = 1e-9;

/** One entry of the shape operator. */
class NormalGradient extends PointValue {
  constructor(
    private readonly measure: Measure,
    private readonly entry: number,
  ) {
    super();
  }

  load(site: Site, first: number, count: number, out: Float64Array): void {
    const curvatures = curvaturesOn(this.measure, site);
    for (let q = 0; q < count; q++) out[q] = curvatures[9 * (first + q) + this.entry];
  }
}

/** Any higher derivative of the normal: 0 on a flat surface, and refused on a curved one. */
class HigherDerivative extends PointValue {
  constructor(private readonly measure: Measure) {
    super();
  }

  load(site: Site, _first: number, count: number, out: Float64Array): void {
    const { size } = site.cells[0];
    const at = curvaturesOn(this.measure, site).findIndex((entry) => Math.abs(entry) * size > FLAT);
    if (at >= 0) {
      throw new InputError(
        `The integrand differentiates n twice, but ${placeOn(this.measure, site, Math.floor(at / 9))} is curved, and there only grad(n) is known. ` +
          "For a level set, give the option { normal: 'normal(phi)' }.",
      );
    }
    out.fill(0, 0, count);
  }
}

function placeOn({ name, domain }: Measure, site: Site, q: number): string {
  return `${name} near ${formatPoint(site.position(q), domain.spaceDim)}`;
}

function curvaturesOn(measure: Measure, site: Site): Float64Array {
  const { curvatures, rule, cells } = site;
  // A point that weighs nothing may lie on a cusp, and the evaluator leaves it out.
  const negligible = (1e-14 * cells[0].volume) / cells[0].size;
  for (let q = 0; q < rule.count; q++) {
    if (!Number.isNaN(curvatures[9 * q]) || Math.abs(rule.weights[q]) <= negligible) continue;
    throw new InputError(
      `The integrand differentiates n, but the curvature of ${placeOn(measure, site, q)} is not known.`,
    );
  }
  return curvatures;
}

/** What supplies a variable on a measure, if it is a derivative of the normal. */
export function curvatureValue(input: Variable, measure: Measure): PointValue | undefined {
  if (input === HIGHER_NORMAL_DERIVATIVE) return new HigherDerivative(measure);
  const entry = NORMAL_GRADIENT.indexOf(input);
  return entry < 0 ? undefined : new NormalGradient(measure, entry);
}
