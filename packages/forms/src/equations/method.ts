import type { WeakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { Domain, Mesh } from '@cutfem/meshes';
import type { BoundaryValueProblem } from './problem.js';

/** Values of a method's parameters, by name. */
export type MethodParameters = Readonly<Record<string, number | string>>;

/** A kind of boundary condition. Boundary with no condition counts as Neumann. */
export type ConditionKind = 'Dirichlet' | 'Neumann' | 'Robin';

/** Why a method does not apply. The message continues a sentence that begins with its name. */
export class Refusal extends InputError {}

/** A way to discretise one equation. Methods of several equations may share a name. */
export interface Method<
  Problem extends BoundaryValueProblem = BoundaryValueProblem,
  Parameters extends MethodParameters = MethodParameters,
> {
  /** What users choose it by. It cannot change once it is released. */
  readonly name: string;
  /** One line, for lists. */
  readonly summary: string;
  /** The boundary conditions that it can impose. Default: all. */
  readonly conditions?: readonly ConditionKind[];
  /**
   * The features of a problem that it can handle: `interface`, `cracks`, and any that the equation
   * names, such as `incompressible`. A problem with any other feature is refused. Default: none.
   */
  readonly handles?: readonly string[];
  /**
   * Says that the source, the boundary values and the exact solution enter the form only as data of
   * its terms. A prepared form then keeps its matrix when they change. Otherwise it is built again.
   */
  readonly hasLiveLoads?: boolean;
  /** Every parameter with its default, which may depend on the degree, the mesh and the user's other choices. Default: none. */
  defaults?(degree: number, mesh?: Mesh, given?: Partial<Parameters>): Parameters;
  /**
   * The allowed words for each parameter that is not a number. A parameter that allows `auto` takes
   * numbers too.
   */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  /**
   * The domain on which to pose the problem, in place of the user's: the same set, cut from another
   * mesh or in another way. The form's first field must live on it. It may throw a {@link Refusal}.
   */
  domainFor?(domain: Domain, parameters: Parameters): Domain;
  /** Throws a {@link Refusal} for any other problem that it would get wrong. */
  check?(problem: Problem, parameters: Parameters): void;
  /** The weak form, whose fields have the names that the equation gives them. */
  form(problem: Problem, parameters: Parameters): WeakForm;
}

/** The same method under a name that a paper gives to one of its cases. */
export function alsoCalled<Own extends Pick<Method, 'name' | 'summary'>>(
  name: string,
  method: Own,
): Own {
  return { ...method, name, summary: `Another name for ${method.name}` };
}
