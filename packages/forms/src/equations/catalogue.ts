import { methods } from './registry.js';

/** A method, as `cutfem methods --json` prints it. */
export interface MethodDescription {
  /** What the option `method` takes. */
  readonly name: string;
  /** One line on what it is. */
  readonly summary: string;
  /** Its equations. `interface` is a material interface in `poisson` and `elasticity`. */
  readonly solves: readonly (
    | 'poisson'
    | 'elasticity'
    | 'interface'
    | 'fracture'
    | 'stokes'
    | 'darcy'
  )[];
  /** The kinds of boundary condition that it can impose. */
  readonly conditions: readonly ('Dirichlet' | 'Neumann' | 'Robin')[];
  /** Its parameters with their defaults, on a Cartesian grid. */
  readonly parameters: Readonly<Record<string, number | string>>;
}

/**
 * Every method that can be chosen by name, with its defaults at a degree, which is by default 2.
 */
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
