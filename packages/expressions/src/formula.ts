import { FormulaError, InputError } from './errors.js';
import { type Builtin, type Context, FUNCTIONS, OPERATORS } from './functions.js';
import { COORDINATES, constant, NORMAL, ONE, variable, ZERO } from './graph.js';
import { type Application, parse, partsOf, type Syntax } from './parser.js';
import { nameSpelling, spelling } from './spelling.js';
import { suggestion } from './suggestion.js';
import { scalar, type Tensor, tensor, vector } from './tensor.js';

/** The names that a formula may use, beyond the coordinates and the constants. */
export interface Scope extends Context {
  readonly lookup?: (name: string) => Tensor | undefined;
  /** For suggestions. */
  readonly names?: readonly string[];
}

/** Names that users cannot take for their own. */
export const RESERVED_NAMES: readonly string[] = ['x', 'y', 'z', 'n', 'pi'];

export function normalVector(dim: number): Tensor {
  return vector(NORMAL.slice(0, dim).map(variable));
}

function predefined(name: string, { dim, normal }: Scope): Tensor | undefined {
  const axis = ['x', 'y', 'z'].indexOf(name);
  if (axis >= dim) throw new InputError(`There is no "${name}" in ${dim}D.`);
  if (axis >= 0) return scalar(variable(COORDINATES[axis]));
  if (name === 'pi') return scalar(constant(Math.PI));
  if (name === 'e') return scalar(constant(Math.E));
  if (name === 'I') return tensor([dim, dim], (i) => (i % (dim + 1) === 0 ? ONE : ZERO));
  if (name !== 'n') return undefined;
  if (!normal) throw new InputError('"n" is the normal, which only boundaries and faces have.');
  return normal;
}

function resolve(name: string, scope: Scope): Tensor {
  const value = scope.lookup?.(name) ?? predefined(name, scope);
  if (value) return value;
  const builtIn = nameSpelling(name, RESERVED_NAMES);
  if (builtIn !== name) return resolve(builtIn, scope);
  if (FUNCTIONS.has(name)) throw new InputError(`"${name}" is a function: write ${name}(…).`);
  const known = [...(scope.names ?? []), ...RESERVED_NAMES];
  throw new InputError(`Unknown name "${name}".${suggestion(name, known)}`);
}

function builtinFor({ kind, name, args }: Application, scope: Scope, text: string): Builtin {
  const builtin = (kind === 'call' ? FUNCTIONS : OPERATORS).get(name);
  if (!builtin) {
    const isValue = scope.names?.includes(name) || RESERVED_NAMES.includes(name);
    const hint = isValue ? ' Write "*" to multiply.' : suggestion(name, FUNCTIONS.keys());
    throw new InputError(`Unknown function "${name}".${hint}`);
  }
  const [least, most] = builtin.arity;
  if (args.length < least || args.length > most) {
    const range = most === Infinity ? `${least} or more` : `${least} or ${most}`;
    const wanted = `${least === most ? least : range} argument${most === 1 ? '' : 's'}`;
    const hint =
      args.length > most && /\d,\d/.test(text) ? ' Write a decimal comma as a point.' : '';
    throw new InputError(`"${name}" takes ${wanted}, not ${args.length}.${hint}`);
  }
  return builtin;
}

function lower(
  syntax: Syntax,
  values: ReadonlyMap<Syntax, Tensor>,
  scope: Scope,
  text: string,
): Tensor {
  if (syntax.kind === 'number') return scalar(constant(syntax.value));
  if (syntax.kind === 'name') return resolve(syntax.name, scope);
  const args = syntax.args.map((arg) => values.get(arg) as Tensor);
  const isExact = syntax.kind === 'operator' || FUNCTIONS.has(syntax.name);
  const name =
    isExact || scope.names?.includes(syntax.name)
      ? syntax.name
      : spelling(syntax.name, FUNCTIONS.keys());
  return builtinFor({ ...syntax, name }, scope, text).apply(args, scope, name);
}

/** Parses a formula, checks its names and shapes, and returns its graph. */
export function formula(text: string, scope: Scope): Tensor {
  const root = parse(text);
  const values = new Map<Syntax, Tensor>();
  for (const syntax of partsOf(root)) {
    try {
      values.set(syntax, lower(syntax, values, scope, text));
    } catch (error) {
      // A fault in the formula that defines a name keeps its own place.
      if (!(error instanceof InputError) || error instanceof FormulaError) throw error;
      throw new FormulaError(error.message, text, syntax.at);
    }
  }
  return values.get(root) as Tensor;
}
