import type { WeakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { Domain, Mesh } from '@cutfem/meshes';
import type { DarcyProblem } from './darcy/problem.js';
import type { ElasticityProblem } from './elasticity/problem.js';
import type { FractureProblem } from './poisson/fracture/problem.js';
import type { PoissonProblem } from './poisson/problem.js';
import type { BoundaryValueProblem } from './problem.js';
import type { StokesProblem } from './stokes/problem.js';

/** Values of a method's parameters, by name. */
export type MethodParameters = Readonly<Record<string, number | string>>;

export type ConditionKind = 'Dirichlet' | 'Neumann' | 'Robin';

/** The problems that a method may solve, by the name of its function for each. */
export interface Problems {
  readonly poisson: PoissonProblem;
  readonly elasticity: ElasticityProblem;
  readonly fracture: FractureProblem;
  readonly stokes: StokesProblem;
  readonly darcy: DarcyProblem;
}

/** Why a method does not apply. The message continues a sentence that begins with its name. */
export class Refusal extends InputError {}

/** A way to discretise some of the built-in equations. Each form it makes calls the solution `u`, and a pressure `p`. */
export interface Method<P extends MethodParameters = MethodParameters> {
  /** What users choose it by. It cannot change once it is released. */
  readonly name: string;
  /** One line, for lists. */
  readonly summary: string;
  /** The boundary conditions that it can impose. Default: all. */
  readonly conditions?: readonly ConditionKind[];
  /** Whether it couples the two sides of a material interface. */
  readonly takesInterface?: boolean;
  /** Whether it solves elasticity with cracks, and with ν = 0.5. */
  readonly takesCracks?: boolean;
  readonly takesIncompressible?: boolean;
  /** Every parameter with its default, which may depend on the degree, the mesh and the user's other choices. */
  defaults(degree: number, mesh?: Mesh, given?: Partial<P>): P;
  /** The words that each parameter that is not a number may be. One that may be `auto` takes numbers too. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  /**
   * The domain on which to pose the problem, in place of the user's: the same set, cut from another
   * mesh or in another way. The form's first field must live on it. It may throw a {@link Refusal}.
   */
  domainFor?(domain: Domain, parameters: P): Domain;
  /** Throws a {@link Refusal} for any other problem that it would get wrong. */
  check?(problem: BoundaryValueProblem, parameters: P): void;
  /** One function for each equation that it solves, which builds the form. */
  poisson?(problem: PoissonProblem, parameters: P): WeakForm;
  elasticity?(problem: ElasticityProblem, parameters: P): WeakForm;
  fracture?(problem: FractureProblem, parameters: P): WeakForm;
  stokes?(problem: StokesProblem, parameters: P): WeakForm;
  darcy?(problem: DarcyProblem, parameters: P): WeakForm;
}
