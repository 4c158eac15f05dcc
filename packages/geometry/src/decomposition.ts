// Splits "f < 0" into a Boolean tree of smooth functions, so that cutters meet no kinks.

import {
  add,
  apply,
  type BoxFunction,
  COORDINATES,
  compileBounds,
  compileKernel,
  compilePoint,
  constant,
  gradient,
  type Input,
  InputError,
  isConstant,
  isPartial,
  type Kernel,
  mul,
  neg,
  nodesOf,
  type PointFunction,
  partial,
  rewrite,
  type Scalar,
  sub,
  variable,
  ZERO,
} from '@cutfem/expressions';
import { type Csg, join, leaf, mapLeaves, negate } from './csg.js';

/** A function that rises and falls with f. The slope of a distance is a quotient, and that of its square a plane. */
function withoutRoot(f: Scalar): Scalar {
  const [a, b] = f.args;
  if (f.op === 'sqrt') return a;
  if (f.op === 'neg') return neg(withoutRoot(a));
  if (f.op !== 'add' && f.op !== 'sub') return f;
  if (isConstant(b)) return withoutRoot(a);
  if (!isConstant(a)) return f;
  return f.op === 'add' ? withoutRoot(b) : neg(withoutRoot(b));
}

/** A leaf of a level set. It is smooth unless it has `cases`. */
export class Leaf {
  /** The gradient, when that is constant. */
  readonly normal: readonly number[] | undefined;
  /** Whether it divides by something that varies. */
  readonly mayHavePole: boolean;
  private readonly derivatives: Scalar[];
  private readonly mayBeUndefined: boolean;
  private readonly slopes = new Map<string, Leaf>();
  /** Receives a value and a gradient, or two bounds. */
  private readonly sample = new Float64Array(4);
  private valueBounds: BoxFunction | undefined;
  private pointCode: PointFunction | undefined;
  private batchCode: Kernel | undefined;
  private boxCode: BoxFunction | undefined;

  constructor(
    readonly expression: Scalar,
    /** The same region as a tree of leaves with fewer kinks. It is built on demand, as most cases arise in no cell. */
    readonly cases?: () => Csg<Leaf>,
  ) {
    this.derivatives = cases ? [] : gradient(expression, 3);
    const nodes = nodesOf([expression]);
    this.mayBeUndefined = nodes.some(isPartial);
    this.mayHavePole = nodes.some(
      ({ op, args: [, b] }) =>
        op === 'tan' || (op === 'div' && !isConstant(b)) || (op === 'pow' && b.value < 0),
    );
    const isAffine = !cases && this.derivatives.every(isConstant);
    this.normal = isAffine ? this.derivatives.map(({ value }) => value) : undefined;
  }

  /** Writes the value and the three derivatives. */
  get evaluate(): PointFunction {
    this.pointCode ??= compilePoint([this.expression, ...this.derivatives]);
    return this.pointCode;
  }

  /** The value and the three derivatives, in a buffer that the leaf's next use overwrites. */
  jetAt(point: readonly number[]): Float64Array {
    this.evaluate(point[0], point[1], point[2], this.sample);
    return this.sample;
  }

  /** The same for many points at once. */
  get kernel(): Kernel {
    const inputs = (): Input[] => COORDINATES.map((input) => ({ variable: input, uniform: false }));
    this.batchCode ??= compileKernel([this.expression, ...this.derivatives], inputs());
    return this.batchCode;
  }

  /** Writes the two ends of the value and of each derivative. */
  get bound(): BoxFunction {
    this.boxCode ??= compileBounds([this.expression, ...this.derivatives]);
    return this.boxCode;
  }

  /** A function with the sign of its derivative along a vector. */
  along(direction: readonly number[]): Leaf {
    const key = direction.map((entry) => entry.toPrecision(6)).join();
    const slope =
      this.slopes.get(key) ??
      new Leaf(
        gradient(withoutRoot(this.expression), 3)
          .map((own, i) => mul(constant(direction[i]), own))
          .reduce((a, b) => add(a, b)),
      );
    this.slopes.set(key, slope);
    return slope;
  }

  /** Whether it is negative throughout a box, or positive; `undefined` if neither is certain. */
  signOn(low: Float64Array, high: Float64Array): boolean | undefined {
    this.valueBounds ??= compileBounds([this.expression]);
    const ends = this.sample;
    this.valueBounds(low, high, ends);
    const sign = ends[1] < 0 ? true : ends[0] > 0 ? false : undefined;
    // Bounds speak only of the part where it is defined.
    return sign !== undefined && this.mayBeUndefined && this.hasGapIn(low, high) ? undefined : sign;
  }

  private hasGapIn(low: Float64Array, high: Float64Array): boolean {
    const at = (corner: number, i: number): number =>
      low[i] + ((corner >> i) & 1 ? 0.999 : 0.001) * (high[i] - low[i]);
    for (let corner = 0; corner < 8; corner++) {
      if (Number.isNaN(this.jetAt([at(corner, 0), at(corner, 1), at(corner, 2)])[0])) return true;
    }
    return false;
  }
}

const KINKS: ReadonlySet<Scalar['op']> = new Set(['min', 'max', 'abs', 'less', 'atan2', 'floor']);

/** A kink with no other inside it. */
function innermostKink(f: Scalar): Scalar | undefined {
  return nodesOf([f]).find((node) => KINKS.has(node.op));
}

function replaced(f: Scalar, target: Scalar, value: Scalar): Scalar {
  return rewrite(f, (node) => (node === target ? value : undefined));
}

/** A kink equals `below` where `test` is negative, and `above` elsewhere. */
function branchesOf({ op, args: [a, b] }: Scalar): { test: Scalar; below: Scalar; above: Scalar } {
  if (op === 'abs') return { test: a, below: neg(a), above: a };
  if (op === 'min') return { test: sub(a, b), below: a, above: b };
  if (op === 'max') return { test: sub(a, b), below: b, above: a };
  if (op === 'less') return { test: sub(a, b), below: constant(1), above: ZERO };
  // Each half plane gets a branch of atan2 whose jump lies in the other half.
  const quarter = constant(Math.PI / 2);
  return {
    test: a,
    below: sub(apply('angle', b, neg(a)), quarter),
    above: add(apply('angle', neg(b), a), quarter),
  };
}

/**
 * If f compares a branch of atan2 with a constant, a function of the same sign on the branch's half
 * plane that has no singular point: a sector is then bounded by planes.
 */
function sideOfRay(f: Scalar): Scalar | undefined {
  const angle = nodesOf([f]).findLast(({ op }) => op === 'angle');
  if (!angle) return undefined;
  const input = { key: 'angle' };
  const rate = partial(replaced(f, angle, variable(input)), input).value;
  const ray = -replaced(f, angle, ZERO).value / rate;
  if (!Number.isFinite(ray)) return undefined;
  if (Math.abs(ray) >= Math.PI / 2) return constant(-ray * rate);
  const [a, b] = angle.args;
  const across = sub(mul(constant(Math.cos(ray)), a), mul(constant(Math.sin(ray)), b));
  return rate > 0 ? across : neg(across);
}

/** Marks each atan2 as smooth when adding 2π to it changes nothing, as in sin(7·atan2(y, x)). */
function unwrapAngles(f: Scalar): Scalar {
  const isPeriodic = (angle: Scalar): boolean => {
    // By how much each node changes when the angle gains a turn; NaN if not by a constant.
    const gain = new Map<Scalar, number>();
    for (const node of nodesOf([f])) {
      const [a, b] = node.args.map((arg) => gain.get(arg) as number);
      const [p, q] = node.args.map((arg) => arg.value);
      const turns = a / (2 * Math.PI);
      let change = Number.NaN;
      if (node === angle) change = 2 * Math.PI;
      else if (node.args.every((arg) => gain.get(arg) === 0)) change = 0;
      else if (node.op === 'add' || node.op === 'sub') change = node.op === 'add' ? a + b : a - b;
      else if (node.op === 'neg') change = -a;
      else if (node.op === 'mul') change = a === 0 ? p * b : a * q;
      else if (node.op === 'div' && b === 0) change = a / q;
      else if (
        ['sin', 'cos', 'tan'].includes(node.op) &&
        Math.abs(turns - Math.round(turns)) < 1e-12
      )
        change = 0;
      gain.set(node, change);
    }
    return gain.get(f) === 0;
  };
  return rewrite(f, (node, args) =>
    node.op === 'atan2' && isPeriodic(node) ? apply('angle', ...args) : undefined,
  );
}

/** The middle of a range, or twice as far out as the end of an unbounded one. */
function wholeNumberBetween(from: number, to: number): number {
  if (from === -Infinity) return to === Infinity ? 0 : 2 * to - 1;
  return to === Infinity ? 2 * from + 1 : Math.floor((from + to) / 2);
}

function once<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => {
    result ??= compute();
    return result;
  };
}

class Decomposition {
  private readonly leaves = new Map<Scalar, Leaf>();

  /** The tree of "f < 0", or with `flipped` of "f > 0". */
  tree(f: Scalar, flipped: boolean): Csg<Leaf> {
    const [a, b] = f.args;
    if (isConstant(f) && !Number.isNaN(f.value)) return flipped ? f.value > 0 : f.value < 0;
    if (f.op === 'sub' && a === b) return false;
    if (f.op === 'neg') return this.tree(a, !flipped);
    if (f.op === 'min' || f.op === 'max') {
      const op = (f.op === 'min') === flipped ? 'and' : 'or';
      return join(op, this.tree(a, flipped), this.tree(b, flipped));
    }
    if ((f.op === 'mul' || f.op === 'div') && (isConstant(a) || isConstant(b))) {
      const [factor, rest] = isConstant(a) ? [a, b] : [b, a];
      if (Number.isFinite(factor.value)) return this.tree(rest, flipped !== factor.value < 0);
    }
    const lifted = liftKink(f);
    if (lifted) return this.tree(lifted, flipped);
    const kink = innermostKink(f);
    if (kink?.op === 'floor') return this.stepped(flipped ? neg(f) : f, kink, -Infinity, Infinity);
    if (kink) return this.piecewise(flipped ? neg(f) : f, kink);
    return this.smooth(f, flipped);
  }

  /** Factors are separated, since their zero sets may cross or lie close together. */
  private smooth(f: Scalar, flipped: boolean): Csg<Leaf> {
    const [a, b] = f.args;
    const isSquare = (g: Scalar): boolean => g.op === 'pow' && g.args[1].value === 2;
    if (f.op === 'mul' || f.op === 'div')
      return join('xor', this.tree(a, flipped), this.tree(b, false));
    if (f.op === 'exp' || f.op === 'sqrt' || (f.op === 'pow' && b.value % 2 === 0)) return flipped;
    if (f.op === 'cbrt' || (f.op === 'pow' && Number.isInteger(b.value)))
      return this.tree(a, flipped);
    if (f.op === 'sub' && isSquare(a) && (isSquare(b) || b.value > 0)) {
      const root = isSquare(b) ? b.args[0] : constant(Math.sqrt(b.value));
      return this.smooth(mul(sub(a.args[0], root), add(a.args[0], root)), flipped);
    }
    const side = sideOfRay(f);
    if (side) return this.tree(side, flipped);
    const tree = this.leafOf(f);
    return flipped ? negate(tree) : tree;
  }

  private piecewise(f: Scalar, kink: Scalar): Csg<Leaf> {
    const cases = (): Csg<Leaf> => {
      const { test, below, above } = branchesOf(kink);
      const branch = (value: Scalar): Csg<Leaf> => this.tree(replaced(f, kink, value), false);
      return this.choose(test, branch(below), branch(above));
    };
    return this.leafOf(f, once(cases));
  }

  /** "f < 0" where a floor lies in [from, to). Its steps are without end, so they are found by bisection. */
  private stepped(f: Scalar, step: Scalar, from: number, to: number): Csg<Leaf> {
    if (to - from === 1) return this.tree(replaced(f, step, constant(from)), false);
    const cases = (): Csg<Leaf> => {
      const middle = wholeNumberBetween(from, to);
      return this.choose(
        sub(step.args[0], constant(middle)),
        this.stepped(f, step, from, middle),
        this.stepped(f, step, middle, to),
      );
    };
    return leaf(new Leaf(f, once(cases)));
  }

  private choose(test: Scalar, below: Csg<Leaf>, above: Csg<Leaf>): Csg<Leaf> {
    const side = this.tree(test, false);
    return join('or', join('and', side, below), join('and', negate(side), above));
  }

  private leafOf(f: Scalar, cases?: () => Csg<Leaf>): Csg<Leaf> {
    const known = this.leaves.get(f) ?? new Leaf(f, cases);
    this.leaves.set(f, known);
    return leaf(known);
  }
}

/** Rewrites max(a, b) − c as max(a − c, b − c), and the like, when c is smooth. */
function liftKink(f: Scalar): Scalar | undefined {
  const [a, b] = f.args;
  if (f.op === 'min' || f.op === 'max') return f;
  if (f.op === 'abs') return apply('max', a, neg(a));
  if (f.op !== 'add' && f.op !== 'sub' && f.op !== 'neg') return undefined;
  const kinked = f.args.map((arg) => innermostKink(arg) !== undefined);
  if (kinked.filter(Boolean).length !== 1) return undefined;
  const inner = liftKink(kinked[0] ? a : b);
  if (!inner) return undefined;
  const reverses = f.op === 'neg' || (f.op === 'sub' && kinked[1]);
  const op = f.op;
  const parts = inner.args.map((part) =>
    apply(op, ...f.args.map((arg, i) => (kinked[i] ? part : arg))),
  );
  return apply((inner.op === 'max') === reverses ? 'min' : 'max', ...parts);
}

/** The region where f is negative. */
export function decompose(f: Scalar): Csg<Leaf> {
  return new Decomposition().tree(unwrapAngles(f), false);
}

const MAX_CASES = 2000;

/** Drops the leaves that keep one sign on a box. With `smooth`, the rest are made smooth. */
export function prune(
  tree: Csg<Leaf>,
  low: Float64Array,
  high: Float64Array,
  smooth: boolean,
): Csg<Leaf> {
  let expanded = 0;
  const visit = (f: Leaf): Csg<Leaf> => {
    const sign = f.signOn(low, high);
    if (sign !== undefined) return sign;
    if (!smooth || !f.cases) return leaf(f);
    if (++expanded > MAX_CASES) {
      throw new InputError(
        `The level set has over ${MAX_CASES} smooth pieces in one cell. Use more cells.`,
      );
    }
    return mapLeaves(f.cases(), visit);
  };
  return mapLeaves(tree, visit);
}
