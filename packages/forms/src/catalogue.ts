import type { ConditionKind, MethodParameters, Problems } from './method.js';
import { methods } from './registry.js';

/** Plain data: what `cutfem methods --json` prints. */
export interface MethodDescription {
  readonly name: string;
  readonly summary: string;
  /** `interface` is a material interface in `poisson` and `elasticity`. */
  readonly solves: readonly (keyof Problems | 'interface')[];
  readonly conditions: readonly ConditionKind[];
  /** The defaults, on a Cartesian grid. */
  readonly parameters: MethodParameters;
}

/** Every method that can be chosen by name, with its defaults at a degree. */
export function listMethods(degree = 2): MethodDescription[] {
  return methods.map((method) => {
    const { poisson, elasticity, takesInterface, fracture, stokes, darcy } = method;
    const abilities = { poisson, elasticity, interface: takesInterface, fracture, stokes, darcy };
    const kinds = Object.keys(abilities) as (keyof typeof abilities)[];
    return {
      name: method.name,
      summary: method.summary,
      solves: kinds.filter((kind) => abilities[kind]),
      conditions: method.conditions ?? ['Dirichlet', 'Neumann', 'Robin'],
      parameters: method.defaults(degree),
    };
  });
}
