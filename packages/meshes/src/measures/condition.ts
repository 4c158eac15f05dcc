import {
  add,
  apply,
  COORDINATES,
  compileKernel,
  constant,
  expectScalar,
  formatPoint,
  formula,
  InputError,
  type Kernel,
  mul,
  NORMAL,
  normalVector,
  not,
  or,
  PART,
  partial,
  refuseCurvature,
  rewrite,
  type Scalar,
  scalar,
  sub,
  substitute,
  sum,
  type Tensor,
  variable,
  variablesOf,
  ZERO,
} from '@cutfem/expressions';
import type { Vector } from '@cutfem/quadrature';
import type { Site } from './site.js';

/** A formula with data of its own, as `bind` returns. */
export interface BoundCondition {
  /** @internal Its graph, where points have this many coordinates, perhaps a normal, and these named parts. */
  asCondition(dim: number, hasNormal: boolean, names: PartNames): Scalar;
}

/** A formula of position and, on surfaces, of the normal: as text, bound to its data, or as a graph. */
export type Condition = string | BoundCondition | Scalar;

/** By the number of a part of the boundary: its name, or its names where several overlap. */
export type PartNames = readonly (string | readonly string[])[];

/** The condition that a boundary's named part stands for, if it has one of that name. */
export function partNamed(name: string, parts: PartNames): Tensor | undefined {
  const tests = parts.flatMap((own, number) =>
    [own].flat().includes(name) ? apply('equal', variable(PART), constant(number)) : [],
  );
  return tests.length > 0 ? scalar(tests.reduce((any, test) => or(test, any))) : undefined;
}

/**
 * Turns a condition into a graph, and refuses one that compares nothing. `names` are the named
 * parts of the boundary.
 */
export function parseCondition(
  condition: Condition,
  dim: number,
  hasNormal: boolean,
  names: PartNames = [],
): Scalar {
  const lookup = (name: string): Tensor | undefined => partNamed(name, names);
  const normal = hasNormal ? normalVector(dim) : undefined;
  const graph =
    typeof condition === 'string'
      ? expectScalar(
          formula(condition, { dim, normal, lookup, names: names.flat() }),
          'a condition',
        )
      : ((condition as BoundCondition)?.asCondition?.(dim, hasNormal, names) ??
        (condition as Scalar));
  if (!['less', 'equal', 'select', 'constant'].includes(graph?.op))
    throw new InputError('A condition must compare, as in "x < 0" or "abs(y - 1) < 1e-9".');
  refuseCurvature(graph, 'A "where" condition');
  return graph;
}

/** The graphs of some scalar formulas of position. */
export function graphsOf(formulas: readonly Condition[], dim: number): Scalar[] {
  return formulas.flatMap((own) =>
    typeof own === 'string'
      ? formula(own, { dim, lookup: () => undefined, names: [] }).items
      : ((own as BoundCondition).asCondition?.(dim, false, []) ?? (own as Scalar)),
  );
}

/** Treats sides that agree to rounding as equal, so that `x <= 1` and `x == 1` hold on the plane x = 1. */
export function tolerant(condition: Scalar, extent: Vector): Scalar {
  return rewrite(condition, ({ op }, [a, b]) => {
    if (op !== 'less' && op !== 'equal') return undefined;
    const gap = sub(a, b);
    const size = (f: Scalar, factor: number): Scalar => mul(constant(factor), apply('abs', f));
    const sensitivity = sum([
      size(a, 1),
      size(b, 1),
      ...COORDINATES.map((x, i) => size(partial(gap, x), extent[i])),
      ...NORMAL.map((n) => size(partial(gap, n), 1e4)),
    ]);
    const bounded = apply(
      'select',
      apply('less', sensitivity, constant(Infinity)),
      sensitivity,
      ZERO,
    );
    const rounding = mul(constant(4 * Number.EPSILON), bounded);
    if (op === 'less') return apply('less', add(a, rounding), b);
    return not(apply('less', mul(constant(1e3), rounding), apply('abs', gap)));
  });
}

/**
 * Evaluates a condition for a whole named part at once, where it is true or false on all of that
 * part.
 */
export class PartVerdicts {
  private readonly known = new Map<number, boolean | undefined>();

  private constructor(private readonly condition: Scalar) {}

  /** It is `undefined` if the condition names no part. */
  static of(condition: Scalar | undefined): PartVerdicts | undefined {
    return condition && variablesOf([condition]).includes(PART)
      ? new PartVerdicts(condition)
      : undefined;
  }

  /**
   * True or false if the condition has that value on all of these parts, and otherwise `undefined`.
   */
  on(parts: readonly number[]): boolean | undefined {
    const [first = false, ...others] = parts.map((part) => this.onPart(part) ?? 'varies');
    return first !== 'varies' && others.every((own) => own === first) ? first : undefined;
  }

  private onPart(part: number): boolean | undefined {
    if (!this.known.has(part)) {
      const { op, value } = substitute(this.condition, new Map([[PART.key, constant(part)]]));
      this.known.set(part, op === 'constant' ? value !== 0 : undefined);
    }
    return this.known.get(part);
  }
}

/** Keeps the points of a rule that meet a condition. */
export class Filter {
  private readonly kernel: Kernel;
  private readonly inputs = Array.from({ length: 7 }, () => new Float64Array(1));
  private readonly verdict = new Float64Array(1);

  constructor(condition: Scalar, extent: Vector) {
    const inputs = [...COORDINATES, ...NORMAL, PART].map((input) => ({
      variable: input,
      uniform: true,
    }));
    this.kernel = compileKernel([tolerant(condition, extent)], inputs);
  }

  apply(site: Site): void {
    const { rule } = site;
    const { normals, parts } = rule;
    rule.retain((q) => {
      const x = site.position(q);
      for (let i = 0; i < 3; i++) {
        this.inputs[i][0] = x[i];
        this.inputs[3 + i][0] = normals[3 * q + i];
      }
      this.inputs[6][0] = parts[q];
      this.kernel(1, this.inputs, this.verdict, 1);
      if (!Number.isNaN(this.verdict[0])) return this.verdict[0] !== 0;
      throw new InputError(
        `A "where" condition is not a number (NaN) at ${formatPoint(x, site.cells[0].reference.dim)}.`,
      );
    });
  }
}
