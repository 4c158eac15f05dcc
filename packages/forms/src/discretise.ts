import type { WeakForm } from '@cutfem/assembly';
import { InputError, suggestion } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import {
  type BoundaryValueProblem,
  type ElasticityOptions,
  elasticityProblem,
  type MethodChoice,
  type PoissonOptions,
  poissonProblem,
} from './equations.js';
import type { Method, MethodParameters } from './method.js';
import { methods } from './registry.js';

type Equation = 'poisson' | 'elasticity';

/** Finds a method for an equation, and completes its parameters. */
function choose<E extends Equation>(
  equation: E,
  { degree, domain }: BoundaryValueProblem,
  choice: MethodChoice = methods[0].name,
): [NonNullable<Method[E]>, MethodParameters] {
  const { name, ...given } = typeof choice === 'string' ? { name: choice } : choice;
  const method = methods.find((known) => known.name === name);
  const build = method?.[equation];
  if (!method || !build) {
    const suitable = methods.filter((known) => known[equation]).map((known) => known.name);
    const fault = method
      ? `The method "${name}" does not solve ${equation}.`
      : `Unknown method "${name}".${suggestion(name, suitable)}`;
    throw new InputError(`${fault} The methods for ${equation} are ${suitable.join(', ')}.`);
  }
  const defaults = method.defaults(degree, domain.mesh);
  const known = Object.keys(defaults);
  for (const [key, value] of Object.entries<number | string>(given)) {
    if (!known.includes(key)) {
      throw new InputError(
        `The method "${name}" has no parameter "${key}".${suggestion(key, known)} It has ${known.join(', ')}.`,
      );
    }
    const isNumber = typeof defaults[key] === 'number';
    if (
      isNumber
        ? !(typeof value === 'number' && value >= 0 && value < Infinity)
        : typeof value !== 'string'
    ) {
      throw new InputError(
        `The parameter "${key}" of "${name}" must be ${isNumber ? 'a number, 0 or more' : 'a word'}, not ${JSON.stringify(value)}.`,
      );
    }
  }
  return [build, { ...defaults, ...given }];
}

/** The weak form of −div(k ∇u) + c u = f, ready for `solve` or for further terms. */
export function poisson(domain: Domain, options: PoissonOptions = {}): WeakForm<'u'> {
  const problem = poissonProblem(domain, options);
  const [build, parameters] = choose('poisson', problem, options.method);
  return build(problem, parameters);
}

/** The weak form of linear elasticity, −div σ = f, ready for `solve` or for further terms. */
export function elasticity(domain: Domain, options: ElasticityOptions): WeakForm<'u'> {
  const problem = elasticityProblem(domain, options);
  const [build, parameters] = choose('elasticity', problem, options.method);
  return build(problem, parameters);
}
