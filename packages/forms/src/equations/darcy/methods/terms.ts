// What the methods for Darcy flow share.

import type { Contribution, Data } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { CellSet, Measure } from '@cutfem/meshes';
import { bspline, lagrange, raviartThomas, type Space, splineVectors } from '@cutfem/spaces';
import type { DarcyProblem } from '../problem.js';

/** RT_k and its divergences, for the order k + 1. At k = 0 splines are the same functions. */
export function darcySpaces({ domain, degree, family, regularity }: DarcyProblem): [Space, Space] {
  const k = degree - 1;
  if (family === 'lagrange' || k === 0)
    return [raviartThomas(domain, k), lagrange(domain, k, { discontinuous: true })];
  if (typeof regularity === 'object')
    throw new InputError("For Darcy flow the regularity is one number: the pressure's.", {
      subject: 'space',
    });
  return [splineVectors(domain, k, { regularity }), bspline(domain, k, { regularity })];
}

/** The equations in the domain, and the pressure and Robin data, which are natural here. */
export function darcyTerms(problem: DarcyProblem): Contribution {
  const { domain, resistance, force: b, source: f } = problem;
  return (form) => {
    form.add(domain.interior, 'dot(dot(resistance, u) - b, v) - p*div(v) - q*(div(u) - f)', {
      data: { resistance, b, f },
    });
    for (const { measure, dirichlet, robin } of problem.boundary) {
      if (dirichlet) form.add(measure, 'g*dot(v, n)', { data: { g: dirichlet.value } });
      if (robin) form.add(measure, '(value + dot(u, n)/coefficient)*dot(v, n)', { data: robin });
    }
  };
}

/** Where the normal velocity is imposed weakly, with one constant multiplier that makes its total exact. */
export interface Passage {
  readonly cells: CellSet;
  readonly measure: Measure;
  /** The multiplier's terms, as a formula of its name and of its test function's. */
  terms(level: string, test: string): string;
  readonly data: Data;
}
