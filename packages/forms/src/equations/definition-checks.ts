// Refuses a faulty definition of an equation or a method, before it fails far from its cause.

import { WeakForm } from '@cutfem/assembly';
import { checkOptions, InputError, suggestion } from '@cutfem/expressions';
import { type Equation, requiredFields } from './equation.js';
import type { ConditionKind, Method } from './method.js';
import type { BoundaryValueProblem } from './problem.js';

const CONDITION_KINDS: readonly ConditionKind[] = ['Dirichlet', 'Neumann', 'Robin'];

function checkFunctions<T>(
  owner: string,
  definition: T,
  names: readonly (keyof T & string)[],
): void {
  for (const name of names) {
    if (definition[name] !== undefined && typeof definition[name] !== 'function')
      throw new InputError(`"${name}" of ${owner} must be a function.`);
  }
}

export function checkMethodDefinition(method: Method): void {
  if (typeof method?.name !== 'string' || typeof method.form !== 'function')
    throw new InputError('A method is an object with a "name", a "summary" and a function "form".');
  const owner = `the method "${method.name}"`;
  // biome-ignore format: a list of names
  checkOptions(owner, method, [
    'name', 'summary', 'conditions', 'handles', 'hasLiveLoads', 'defaults', 'choices', 'domainFor', 'check', 'form',
  ]);
  checkFunctions(owner, method, ['defaults', 'domainFor', 'check']);
  const stray = [method.conditions ?? []].flat().find((kind) => !CONDITION_KINDS.includes(kind));
  if (stray !== undefined) {
    throw new InputError(
      `Unknown condition "${stray}" of ${owner}.${suggestion(stray, CONDITION_KINDS)} The kinds are ${CONDITION_KINDS.join(', ')}.`,
    );
  }
}

export function checkEquationDefinition(equation: Equation): void {
  // biome-ignore format: a list of names
  const needed = ['name', 'statement', 'fields', 'coefficients', 'conditions', 'pose', 'methods'] as const;
  const absent = needed.find((member) => equation?.[member] === undefined);
  if (absent)
    throw new InputError(
      `An equation's definition needs "${absent}". It has ${needed.join(', ')}.`,
    );
  const owner = `the equation "${equation.name}"`;
  // biome-ignore format: a list of names
  checkOptions(owner, equation, [
    ...needed, 'methodFields', 'keys', 'quantities', 'cracks', 'variants', 'featuresOf', 'spaces', 'derivedExact',
  ]);
  checkFunctions(owner, equation, ['pose', 'featuresOf', 'spaces', 'derivedExact']);
  for (const [name, own] of Object.entries({ ...equation.coefficients, ...equation.keys })) {
    if (own?.kind === undefined)
      throw new InputError(`"${name}" of ${owner} must be made with "key", as in key.value("…").`);
  }
  if (!Array.isArray(equation.methods) || equation.methods.length === 0)
    throw new InputError(`The equation "${equation.name}" needs a list of methods.`);
  for (const method of equation.methods) checkMethodDefinition(method);
}

/** Checks what an equation's `pose` has returned. */
export function checkPosed({ name }: Equation, problem: BoundaryValueProblem): void {
  if (problem?.domain && problem.boundary) return;
  throw new InputError(
    `"pose" of the equation "${name}" must return a problem, such as poseProblem gives.`,
  );
}

/** Checks what a method's `form` has returned. */
export function checkBuilt(equation: Equation, { name }: Method, form: WeakForm): void {
  if (!(form instanceof WeakForm))
    throw new InputError(
      `"form" of the method "${name}" must return a weak form, and not be async.`,
    );
  const absent = requiredFields(equation).find((field) => !Object.hasOwn(form.fields, field));
  // A method's post-processing may make further fields.
  if (absent && !form.recover) {
    throw new InputError(
      `The form of the method "${name}" has no field "${absent}", which ${equation.name} needs.`,
    );
  }
}
