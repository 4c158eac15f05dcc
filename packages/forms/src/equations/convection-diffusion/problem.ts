// The options of convection and diffusion, and the checked problem that methods receive.

import { bind, type Value } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import type { DiffusionOptions, PoissonProblem } from '../poisson/problem.js';
import { meansWithin, poseProblem } from '../problem.js';

/** The data of ρ c_p b·∇u − div(k ∇u) + c u = f. Here k may be zero. */
export interface ConvectionData extends DiffusionOptions {
  /** b, a vector. */
  readonly velocity: Value;
  /** ρ, a positive scalar. Default 1. */
  readonly density?: Value;
  /** c_p, a positive scalar. Default 1. */
  readonly heatCapacity?: Value;
}

export interface ConvectionProblem extends PoissonProblem {
  /** β = ρ c_p b */
  readonly transport: Value;
}

export function convectionProblem(domain: Domain, options: ConvectionData): ConvectionProblem {
  const { velocity, conductivity = 1, reaction = 0, density = 1, heatCapacity = 1 } = options;
  const problem = poseProblem(domain, options, {
    coefficients: { velocity, conductivity, reaction, density, heatCapacity },
    shapes: { velocity: [domain.spaceDim] },
    operator:
      'density*heatCapacity*dot(velocity, grad(u)) - div(conductivity*grad(u)) + reaction*u',
    flux: 'conductivity*dn(u)',
  });
  for (const name of ['density', 'heatCapacity'] as const)
    meansWithin(domain, problem[name], name, { above: 0 });
  return {
    ...problem,
    transport: bind('rho*cp*b', {
      rho: problem.density,
      cp: problem.heatCapacity,
      b: problem.velocity,
    }),
    meanConductivity: meansWithin(domain, problem.conductivity, 'conductivity', { atLeast: 0 }),
  };
}
