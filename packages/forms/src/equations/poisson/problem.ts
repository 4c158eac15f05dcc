// What users state of Poisson's equation, and the checked form of it that methods receive.
import { bind, type Value } from '@cutfem/assembly';
import type { CellData, Domain } from '@cutfem/meshes';
import { boundaryParts, checked, interfaceData } from '../../conditions/boundary.js';
import {
  type BoundaryValueProblem,
  commonPart,
  type EquationOptions,
  meansWithin,
} from '../problem.js';
import type { FractureOptions } from './fracture/problem.js';

/** The data of −div(k ∇u) + c u = f. */
export interface PoissonOptions extends EquationOptions {
  /** k, a positive scalar. Default 1. */
  readonly conductivity?: Value;
  /** c, a scalar. Default 0. */
  readonly reaction?: Value;
  /** Makes the domain's interface a fracture, and u a pressure. */
  readonly fracture?: FractureOptions;
}

export interface PoissonProblem extends BoundaryValueProblem {
  readonly conductivity: Value;
  readonly reaction: Value;
  /** By element, for terms that reach outside the domain. */
  readonly meanConductivity: CellData;
}

export function poissonProblem(domain: Domain, options: PoissonOptions): PoissonProblem {
  const { data = {} } = options;
  const scalar = (value: Value, name: string): Value =>
    checked(value, name, [], domain.interior, data);
  const k = scalar(options.conductivity ?? 1, 'conductivity');
  const c = scalar(options.reaction ?? 0, 'reaction');
  const u = options.exact === undefined ? undefined : scalar(options.exact, 'exact');
  const derived =
    u === undefined
      ? 0
      : bind('-div(k*grad(u)) + c*u', { k, c, u }, 'the source derived from exact');
  const exact = u === undefined ? undefined : { value: u, flux: bind('k*dn(u)', { k, u }) };
  return {
    ...commonPart(domain, options),
    conductivity: k,
    reaction: c,
    meanConductivity: meansWithin(domain, k, 'conductivity', 0),
    source: scalar(options.source ?? derived, 'source'),
    boundary: boundaryParts(domain, options.boundary, [], data, exact),
    interface: interfaceData(domain, options.interface, [], data, exact),
    exact: u,
  };
}
