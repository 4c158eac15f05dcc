// Finds the method for a problem, or says why it does not apply and which do.

import type { WeakForm } from '@cutfem/assembly';
import { InputError, suggestion } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import type { BoundaryPart } from '../conditions/boundary.js';
import {
  type ConditionKind,
  type Method,
  type MethodParameters,
  type Problems,
  Refusal,
} from './method.js';
import { type BoundaryValueProblem, commonPart, type EquationOptions } from './problem.js';
import { methods } from './registry.js';

const TITLES: Record<keyof Problems, string> = {
  poisson: 'poisson without a fracture',
  elasticity: 'elasticity',
  fracture: 'poisson with a fracture',
  stokes: 'stokes',
  darcy: 'darcy',
};

function kindOf({ dirichlet, robin }: BoundaryPart): ConditionKind {
  if (dirichlet) return 'Dirichlet';
  return robin ? 'Robin' : 'Neumann';
}

/** Boundary that no condition matches has zero flux, and so counts as Neumann. */
function checkConditions(
  { domain, boundary }: BoundaryValueProblem,
  kinds: readonly ConditionKind[],
): void {
  const limit = `takes only ${kinds.join(' and ')} conditions`;
  for (const [index, part] of boundary.entries()) {
    if (!kinds.includes(kindOf(part)))
      throw new Refusal(
        `${limit}, but ${part.isRemainder ? 'some of the boundary has no condition' : `boundary[${index}] is ${kindOf(part)}`}`,
      );
  }
  if (kinds.includes('Neumann')) return;
  if (!domain.boundary.without(boundary.map(({ measure }) => measure)).isEmpty())
    throw new Refusal(`${limit}, but some of the boundary has no condition, and so zero flux`);
}

/** Why a method does not apply, if it does not. */
function objection(
  method: Method,
  kind: keyof Problems,
  problem: BoundaryValueProblem,
  parameters: MethodParameters,
): string | undefined {
  if (!method[kind]) return `does not solve ${TITLES[kind]}`;
  if (
    problem.domain.divider &&
    kind !== 'fracture' &&
    !(method.takesInterface && kind !== 'stokes')
  )
    return 'does not couple the two sides of an interface';
  if (
    problem.domain.cracks &&
    !(method.takesCracks && (kind === 'elasticity' || kind === 'poisson'))
  )
    return 'takes no cracks';
  if ('isIncompressible' in problem && problem.isIncompressible && !method.takesIncompressible)
    return 'has no pressure, which "poisson: 0.5" needs';
  try {
    if (method.conditions) checkConditions(problem, method.conditions);
    method.check?.(problem, parameters);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** Whether a method takes a problem that is posed on the user's own domain. */
function applies(
  method: Method,
  kind: keyof Problems,
  problem: BoundaryValueProblem,
  parameters: MethodParameters,
): boolean {
  if (objection(method, kind, problem, parameters)) return false;
  try {
    method.domainFor?.(problem.domain, parameters);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function checkParameter(method: Method, key: string, value: unknown): void {
  const words = method.choices?.[key];
  const takesNumbers = !words || words.includes('auto');
  if (words?.includes(value as string)) return;
  if (takesNumbers && typeof value === 'number' && value >= 0 && value < Infinity) return;
  const number = words ? 'auto or a number, 0 or more' : 'a number, 0 or more';
  const wanted = takesNumbers ? number : `one of ${words.join(', ')}`;
  throw new InputError(
    `The parameter "${key}" of "${method.name}" must be ${wanted}, not ${JSON.stringify(value)}.`,
  );
}

/**
 * The weak form of the problem that `pose` states on a domain. With no name given, the first method
 * that solves its kind is used.
 */
export function discretise<Kind extends keyof Problems>(
  kind: Kind,
  domain: Domain,
  options: Omit<EquationOptions, 'exact'>,
  pose: (domain: Domain) => Problems[Kind],
): WeakForm {
  const { method: choice = {} } = options;
  const { degree } = commonPart(domain, options);
  const candidates = methods.filter((known) => known[kind]);
  const { name = candidates[0].name, ...given } =
    typeof choice === 'string' ? { name: choice } : choice;
  const defaultsOf = (method: Method): MethodParameters => method.defaults(degree, domain.mesh);
  const refuse = (fault: string): InputError => {
    // One rank alone may have come here, so it must take no integral, which needs them all.
    if (domain.slab) return new InputError(fault);
    const problem = pose(domain);
    // A method can pass its check, and still refuse while it builds the form.
    const hasFailed = (own: Method): boolean =>
      own.name === name && Object.keys(given).length === 0;
    const suitable = candidates.filter(
      (own) => !hasFailed(own) && applies(own, kind, problem, defaultsOf(own)),
    );
    if (suitable.length === 0) return new InputError(`${fault} No method applies to this problem.`);
    const names = suitable.map((own) => own.name).join(', ');
    return new InputError(`${fault} The methods that apply to this problem are: ${names}.`);
  };

  const method = methods.find((known) => known.name === name);
  if (!method) {
    const hint = suggestion(
      name,
      methods.map((known) => known.name),
    );
    throw refuse(`Unknown method "${name}".${hint}`);
  }
  const known = Object.keys(defaultsOf(method));
  for (const [key, value] of Object.entries(given)) {
    if (!known.includes(key)) {
      throw new InputError(
        `The method "${name}" has no parameter "${key}".${suggestion(key, known)} It has ${known.join(', ')}.`,
      );
    }
    checkParameter(method, key, value);
  }
  const rest = method.defaults(degree, domain.mesh, given);
  const parameters = { ...rest, ...given } as MethodParameters;
  const build = method[kind] as (own: Problems[Kind], values: MethodParameters) => WeakForm;
  try {
    const problem = pose((method[kind] && method.domainFor?.(domain, parameters)) ?? domain);
    const reason = objection(method, kind, problem, parameters);
    if (reason) throw new Refusal(reason);
    return build(problem, parameters);
  } catch (error) {
    throw error instanceof Refusal ? refuse(`The method "${name}" ${error.message}.`) : error;
  }
}
