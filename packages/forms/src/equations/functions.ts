// Short names for `discretise` with a built-in equation, which also give its options their types.

import type { WeakForm } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import type { ConvectionData } from './convection-diffusion/problem.js';
import type { DarcyData } from './darcy/problem.js';
import { discretise, type MethodOption } from './discretise.js';
import type { ElasticityData } from './elasticity/problem.js';
import type { FractureOptions } from './poisson/fracture/problem.js';
import type { DiffusionOptions } from './poisson/problem.js';
import type { OneFieldOptions } from './problem.js';
import type { StokesData } from './stokes/problem.js';

/** The options that the equations in one field share. */
export interface EquationOptions extends OneFieldOptions, MethodOption {}

/** The data of −div(k ∇u) + c u = f. */
export interface PoissonOptions extends DiffusionOptions, MethodOption {
  /** Makes the domain's interface a fracture, and u a pressure. */
  readonly fracture?: FractureOptions;
}

/** −div σ = f, for small strains in an isotropic material. */
export interface ElasticityOptions extends ElasticityData, MethodOption {}

/** −div σ = f and div u = 0, with σ = 2μ ε(u) − p I. `degree` is the velocity's. */
export interface StokesOptions extends StokesData, MethodOption {}

/**
 * u = κ (b − ∇p) and div u = f. `degree` is the velocity's order in L². On the boundary `dirichlet`
 * is the pressure, `neumann` is u·n, and `robin` is u·n = coefficient·(p − value).
 */
export interface DarcyOptions extends DarcyData, MethodOption {}

/** The data of ρ c_p b·∇u − div(k ∇u) + c u = f. Here k may be zero. */
export interface ConvectionDiffusionOptions extends ConvectionData, MethodOption {}

/** The weak form of −div(k ∇u) + c u = f in the field `u`, ready for `solve` or for further terms. */
export function poisson(domain: Domain, options: PoissonOptions = {}): WeakForm {
  return discretise('poisson', domain, options);
}

/** The weak form of linear elasticity, −div σ = f, in the displacement `u`. */
export function elasticity(domain: Domain, options: ElasticityOptions): WeakForm {
  return discretise('elasticity', domain, options);
}

/** The weak form of Stokes flow, in a velocity `u` and a pressure `p`. */
export function stokes(domain: Domain, options: StokesOptions = {}): WeakForm {
  return discretise('stokes', domain, options);
}

/** The mixed form of Darcy flow, in a velocity `u` and a pressure `p`. */
export function darcy(domain: Domain, options: DarcyOptions = {}): WeakForm {
  return discretise('darcy', domain, options);
}

/** The weak form of convection and diffusion in the field `u`, stabilised for any Péclet number. */
export function convectionDiffusion(domain: Domain, options: ConvectionDiffusionOptions): WeakForm {
  return discretise('convection-diffusion', domain, options);
}
