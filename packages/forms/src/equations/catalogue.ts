// The equations and methods that can be chosen by name.

import { InputError, suggestion } from '@cutfem/expressions';
import { checkEquationDefinition, checkMethodDefinition } from './definition-checks.js';
import { type Equation, withVariants } from './equation.js';
import type { ConditionKind, Method } from './method.js';
import * as registry from './registry.js';

/** The built-in equations. Those with the most methods come first in lists. */
export const builtInEquations: readonly Equation[] = (Object.values(registry) as Equation[]).sort(
  (a, b) => b.methods.length - a.methods.length,
);

/** Equations and methods from another package. */
export interface EquationPlugin {
  /** Further values of a problem file's `equation`. */
  readonly equations?: readonly Equation[];
  /** Further methods, by the name of the equation that they solve. */
  readonly methods?: Readonly<Record<string, readonly Method[]>>;
}

function checkDistinct(what: string, named: readonly { readonly name: string }[]): void {
  const names = named.map(({ name }) => name.toLowerCase());
  const twice = named.find((_, k) => names.indexOf(names[k]) < k);
  if (twice)
    throw new InputError(
      `${what} "${twice.name}" is defined twice. Give the plugin's another name.`,
    );
}

/** The built-in equations and those of some plugins, each with all of its methods. */
export function equationsWith(plugins: readonly EquationPlugin[] = []): Equation[] {
  const added = plugins.flatMap(({ equations = [] }) => equations);
  for (const equation of added) checkEquationDefinition(equation);
  const all = [...builtInEquations, ...added];
  const names = all.flatMap(withVariants).map(({ name }) => name);
  checkDistinct('The equation', [...all.flatMap(withVariants), { name: 'custom' }]);
  for (const name of plugins.flatMap(({ methods = {} }) => Object.keys(methods))) {
    if (!names.includes(name))
      throw new InputError(
        `A plugin has methods for the unknown equation "${name}".${suggestion(name, names)}`,
      );
  }
  const extended = (equation: Equation): Equation => {
    const further = plugins.flatMap(({ methods }) => methods?.[equation.name] ?? []);
    for (const method of further) checkMethodDefinition(method);
    const methods = [...equation.methods, ...further];
    checkDistinct('The method', methods);
    const variants = Object.entries(equation.variants ?? {}).map(([own, variant]) => [
      own,
      extended(variant),
    ]);
    return { ...equation, methods, variants: Object.fromEntries(variants) };
  };
  return all.map(extended);
}

/** A method, as `cutfem methods --json` prints it. */
export interface MethodDescription {
  /** What the option `method` takes. */
  readonly name: string;
  /** One line on what it is. */
  readonly summary: string;
  /** The names of its equations, with `interface` if it takes a material interface in any. */
  readonly solves: readonly string[];
  /** The kinds of boundary condition that it can impose. */
  readonly conditions: readonly ConditionKind[];
  /** Its parameters with their defaults, on a Cartesian grid. */
  readonly parameters: Readonly<Record<string, number | string>>;
}

/** Every method that can be chosen by name, with its defaults at a degree, which is by default 2. */
export function listMethods(
  degree = 2,
  plugins: readonly EquationPlugin[] = [],
): MethodDescription[] {
  const uses = equationsWith(plugins).flatMap((main) =>
    withVariants(main).flatMap((equation) =>
      equation.methods.map((method) => ({ method, equation, isVariant: equation !== main })),
    ),
  );
  return [...new Set(uses.map(({ method }) => method.name))].map((name) => {
    const own = uses.filter(({ method }) => method.name === name);
    const [{ method }] = own;
    // Variants are skipped: a fracture's methods handle an interface, but not one between
    // materials.
    const takesInterface = own.some(
      (use) => !use.isVariant && use.method.handles?.includes('interface'),
    );
    return {
      name,
      summary: method.summary,
      solves: [
        ...own.map(({ equation }) => equation.name),
        ...(takesInterface ? ['interface'] : []),
      ],
      conditions: method.conditions ?? ['Dirichlet', 'Neumann', 'Robin'],
      parameters: method.defaults?.(degree) ?? {},
    };
  });
}
