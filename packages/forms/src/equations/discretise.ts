// From an equation and its options to a weak form: finds the method, or says why it does not apply and which do.

import { type Source, snapshot, sourcesIn, type WeakForm } from '@cutfem/assembly';
import { checkKeys, checkOptions, InputError, suggestion } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import type { BoundaryPart } from '../conditions/boundary.js';
import { builtInEquations } from './catalogue.js';
import {
  checkBuilt,
  checkEquationDefinition,
  checkMethodDefinition,
  checkPosed,
} from './definition-checks.js';
import { defaultsOf, type Equation, withVariants } from './equation.js';
import { type ConditionKind, type Method, type MethodParameters, Refusal } from './method.js';
import {
  type BoundaryValueProblem,
  COMMON_OPTIONS,
  type CommonOptions,
  commonPart,
} from './problem.js';

/**
 * A method: its name or its definition, or values for some of its parameters, with that as `name`
 * if it is not the default.
 */
export type MethodChoice =
  string | Method | { readonly name?: string | Method; readonly [parameter: string]: unknown };

/** The option that chooses the method. */
export interface MethodOption {
  /**
   * The method and its parameters. Default `nitsche-light`; `fracture-robust` with a fracture, and
   * `divergence-preserving` for Darcy flow.
   */
  readonly method?: MethodChoice;
}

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

/** Why a method does not apply to a problem, if it does not. */
function objection(
  equation: Equation,
  method: Method,
  problem: BoundaryValueProblem,
  parameters: MethodParameters,
): string | undefined {
  const features = {
    ...(problem.domain.hasInterface && {
      interface: 'does not couple the two sides of an interface',
    }),
    ...(problem.domain.cracks && { cracks: 'takes no cracks' }),
    ...equation.featuresOf?.(problem),
  };
  const unhandled = Object.entries(features).find(([name]) => !method.handles?.includes(name));
  if (unhandled) return unhandled[1];
  try {
    if (method.conditions) checkConditions(problem, method.conditions);
    method.check?.(problem, parameters);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/**
 * Whether a method applies with its default parameters. `problem` is posed on the user's domain,
 * and not on one from `domainFor`.
 */
function applies(equation: Equation, method: Method, problem: BoundaryValueProblem): boolean {
  const parameters = method.defaults?.(problem.degree, problem.domain.mesh) ?? {};
  if (objection(equation, method, problem, parameters)) return false;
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
    { subject: 'method' },
  );
}

/** The method's defaults, with the values that the user has given in their place. */
function parametersOf(
  method: Method,
  given: MethodParameters,
  degree: number,
  { mesh }: Domain,
): MethodParameters {
  const known = Object.keys(method.defaults?.(degree, mesh) ?? {});
  for (const [name, value] of Object.entries(given)) {
    if (!known.includes(name)) {
      throw new InputError(
        `The method "${method.name}" has no parameter "${name}".${suggestion(name, known)} It has ${known.join(', ') || 'none'}.`,
        { subject: 'method' },
      );
    }
    checkParameter(method, name, value);
  }
  return { ...method.defaults?.(degree, mesh, given), ...given };
}

/** Refuses any option that an equation does not take. */
export function checkEquationOptions(equation: Equation, options: CommonOptions): void {
  const own = withVariants(equation).flatMap(({ coefficients, keys, cracks }) => [
    ...Object.keys({ ...coefficients, ...keys }),
    ...(cracks?.conditions ? ['cracks'] : []),
  ]);
  checkKeys(equation.name, options, [...new Set([...own, ...COMMON_OPTIONS, 'method'])]);
  if (options.interface) checkOptions('an interface', options.interface, ['jump', 'source']);
  const { exact } = options as { exact?: unknown };
  if (exact?.constructor === Object)
    checkKeys(
      'an exact solution',
      exact as object,
      withVariants(equation).flatMap(({ fields }) => Object.keys(fields)),
    );
}

function definitionOf(name: string): Equation {
  const names = builtInEquations.map((own) => own.name);
  if (names.includes(name)) return builtInEquations[names.indexOf(name)];
  throw new InputError(
    `Unknown equation "${name}".${suggestion(name, names)} The equations are ${names.join(', ')}.`,
  );
}

/**
 * The data whose values decide how a form is built, so that it must be rebuilt when they change.
 * Data that only appear in integrands are left out.
 */
function structuralSources(method: Method, options: CommonOptions): Source[] {
  const { data } = options;
  // A family and a method may hold functions, which are not callbacks.
  const all = { ...options, data: 0, family: 0, method: 0 };
  if (!method.hasLiveLoads) return sourcesIn(all, data);
  // A Robin coefficient decides which cells are held.
  const places = all.boundary?.map(({ where, robin }) => [where, robin?.coefficient]);
  return sourcesIn({ ...all, source: 0, exact: 0, interface: 0, boundary: places }, data);
}

function build(
  main: Equation,
  domain: Domain,
  stated: CommonOptions & MethodOption,
): [WeakForm, Method] {
  const variant = Object.keys(main.variants ?? {}).find(
    (own) => Object.hasOwn(stated, own) && stated[own as 'data'],
  );
  const equation = (variant && main.variants?.[variant]) || main;
  const absent = Object.entries(defaultsOf(equation)).filter(
    ([name]) => stated[name as 'data'] === undefined,
  );
  const options = { ...stated, ...Object.fromEntries(absent) };
  const { degree } = commonPart(domain, options);
  const choice: MethodChoice = options.method ?? {};
  const isBare = typeof choice === 'string' || typeof choice.form === 'function';
  const { name: chosen = equation.methods[0].name, ...given } = isBare ? { name: choice } : choice;
  if (typeof chosen !== 'string') checkMethodDefinition(chosen as Method);
  const method =
    typeof chosen === 'string'
      ? equation.methods.find(({ name }) => name === chosen)
      : (chosen as Method);

  const refuse = (fault: string): InputError => {
    // Listing the methods that apply takes integrals, which all MPI ranks must enter together. Only
    // this rank may have failed, so the list is left out.
    if (domain.slab) return new InputError(fault, { subject: 'method' });
    const problem = equation.pose(domain, options);
    // A method can pass its check and still refuse while it builds the form, so the one that has
    // just failed with its defaults is not suggested.
    const hasFailed = (own: Method): boolean => own === method && Object.keys(given).length === 0;
    const names = equation.methods
      .filter((own) => !hasFailed(own) && applies(equation, own, problem))
      .map(({ name }) => name);
    const advice =
      names.length > 0
        ? `The methods that apply to this problem are: ${names.join(', ')}.`
        : 'No method applies to this problem.';
    return new InputError(`${fault} ${advice}`, { subject: 'method' });
  };

  if (!method) {
    const known = [main, ...builtInEquations]
      .flatMap(withVariants)
      .flatMap(({ methods }) => methods.map(({ name }) => name));
    if (!known.includes(chosen as string))
      throw refuse(`Unknown method "${chosen}".${suggestion(chosen as string, known)}`);
    const variants = Object.keys(main.variants ?? {});
    const qualifier = variant
      ? ` with a ${variant}`
      : variants.map((own) => ` without a ${own}`).join('');
    throw refuse(`The method "${chosen}" does not solve ${main.name}${qualifier}.`);
  }
  const parameters = parametersOf(method, given as MethodParameters, degree, domain);
  try {
    const problem = equation.pose(method.domainFor?.(domain, parameters) ?? domain, options);
    checkPosed(equation, problem);
    const reason = objection(equation, method, problem, parameters);
    if (reason) throw new Refusal(reason);
    const form = method.form(problem, parameters);
    checkBuilt(equation, method, form);
    return [form, method];
  } catch (error) {
    throw error instanceof Refusal
      ? refuse(`The method "${method.name}" ${error.message}.`)
      : error;
  }
}

/** The weak form of an equation on a domain, from its definition or, if it is built in, its name. */
export function discretise<Options extends CommonOptions>(
  equation: Equation<Options> | string,
  domain: Domain,
  options: Options & MethodOption,
): WeakForm {
  const definition = typeof equation === 'string' ? definitionOf(equation) : (equation as Equation);
  checkEquationDefinition(definition);
  if (typeof domain?.elementCount !== 'number')
    throw new InputError(
      `"${definition.name}" takes a domain and then its options. Make a domain with cut(mesh, shape).`,
    );
  checkEquationOptions(definition, options);
  // A form that is built again must not see later changes to the caller's objects.
  const { method: choice, ...rest } = options;
  const isDefinition = typeof choice === 'object' && choice?.form;
  const settled = { ...snapshot(rest), method: isDefinition ? choice : snapshot(choice) };
  const [form, method] = build(definition, domain, settled);
  return form.dependOn(
    structuralSources(method, settled),
    () => build(definition, domain, settled)[0],
  );
}
