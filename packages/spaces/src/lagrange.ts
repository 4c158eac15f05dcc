import { checkOptions } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import { hangingLagrange } from './hanging-lagrange.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { numberContinuously, numberSeparately } from './numbering.js';
import {
  checkDegree,
  checkTableSize,
  Space,
  type SpaceOptions,
  setAndComponents,
} from './space.js';

/** The options of {@link lagrange}. */
export interface LagrangeOptions extends SpaceOptions {
  /** Whether functions may jump between cells. Default false, but degree 0 always does. */
  readonly discontinuous?: boolean;
}

/**
 * Piecewise polynomials of a degree from 0 to 10, on a domain's active cells or on a set of them.
 * They are Q_p on boxes, with Gauss–Lobatto nodes, and P_p on simplices, with evenly spaced ones.
 */
export function lagrange(
  where: Domain | CellSet,
  degree: number,
  options: LagrangeOptions = {},
): Space {
  checkOptions('lagrange', options, ['components', 'discontinuous']);
  const [set, components] = setAndComponents(where, options);
  checkDegree(degree, 0);
  const basis = new LagrangeBasis(set.domain.mesh.reference, degree);
  checkTableSize(set.domain, basis.size, degree);
  if (options.discontinuous || degree === 0)
    return new Space(set, basis, 'discontinuous', components, numberSeparately(set, basis));
  const { tree } = set.domain.mesh;
  const own = tree
    ? hangingLagrange(set, basis, tree)
    : { basis, numbering: numberContinuously(set, basis) };
  return new Space(set, own.basis, 'continuous', components, own.numbering);
}
