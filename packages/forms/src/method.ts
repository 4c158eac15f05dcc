import type { WeakForm } from '@cutfem/assembly';
import type { Mesh } from '@cutfem/meshes';
import type { ElasticityProblem, PoissonProblem } from './equations.js';

/** Values of a method's parameters, by name. */
export type MethodParameters = Readonly<Record<string, number | string>>;

/** A way to discretise some of the built-in equations. Each form it makes calls the solution `u`. */
export interface Method<P extends MethodParameters = MethodParameters> {
  readonly name: string;
  /** One line, for lists. */
  readonly summary: string;
  /** Every parameter with its default, which may depend on the degree and the mesh. */
  defaults(degree: number, mesh?: Mesh): P;
  poisson?(problem: PoissonProblem, parameters: P): WeakForm<'u'>;
  elasticity?(problem: ElasticityProblem, parameters: P): WeakForm<'u'>;
}
