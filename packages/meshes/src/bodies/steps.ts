// The parts of a formula of position that are constant between surfaces, such as if(x < 1, 50, 0.04),
// and the values that they can take together.

import {
  apply,
  compileBounds,
  isConstant,
  nodesOf,
  OPERATIONS,
  type Operation,
  type Scalar,
} from '@cutfem/expressions';
import { nodesOfPosition } from '../measures/data-features.js';

/** The values of some steps in one place. */
export type StepValues = Map<Scalar, number>;

/** A box is halved until so few combinations are left open in it, or this often. */
const [FEW, MAX_DEPTH] = [4, 18];
/** Beyond these, the formula is more like noise than like a few materials. */
const [MAX_OPEN, MAX_MATERIALS] = [1024, 256];

/** The same formulas, in which equal parts are one node. A surface that two coefficients name is then cut once. */
export function withSharedNodes(formulas: readonly Scalar[]): Scalar[] {
  const numbers = new Map<Scalar, number>();
  const byKey = new Map<string, Scalar>();
  const shared = new Map<Scalar, Scalar>();
  for (const node of nodesOf(formulas)) {
    const args = node.args.map((arg) => shared.get(arg) as Scalar);
    const key =
      node.variable?.key ?? `${node.op} ${node.value} ${args.map((arg) => numbers.get(arg))}`;
    const own = byKey.get(key) ?? (args.length > 0 ? apply(node.op as Operation, ...args) : node);
    byKey.set(key, own);
    numbers.set(own, numbers.get(own) ?? numbers.size);
    shared.set(node, own);
  }
  return formulas.map((own) => shared.get(own) as Scalar);
}

export class Steps {
  /** All such nodes, each after its arguments. */
  readonly all: Scalar[];
  /** Those that are part of no other. */
  readonly outermost: Scalar[];
  /** The comparisons and floors of smooth functions, from which the others follow. */
  readonly switches: Scalar[];

  constructor(formulas: readonly Scalar[]) {
    const steps = new Set<Scalar>();
    this.switches = [];
    for (const node of nodesOfPosition(formulas)) {
      const follows = node.args.length > 0 && node.args.every((a) => isConstant(a) || steps.has(a));
      const isSwitch = !follows && (node.op === 'less' || node.op === 'floor');
      if (isSwitch) this.switches.push(node);
      if (follows || isSwitch) steps.add(node);
    }
    this.all = [...steps];
    const users = nodesOf(formulas).filter(
      (node) => !steps.has(node) || this.switches.includes(node),
    );
    const used = new Set([...formulas, ...users.flatMap(({ args }) => args)]);
    this.outermost = this.all.filter((node) => used.has(node));
  }

  /**
   * Each set of values that the outermost steps may have in a box, with those of any other step that
   * they settle. Some may occur nowhere. It is `undefined` if there are too many.
   */
  valuesIn(from: Float64Array, to: Float64Array): StepValues[] | undefined {
    const bound = compileBounds(this.switches);
    const ends = new Float64Array(2 * this.switches.length);
    const found = new Map<string, StepValues>();
    const visit = (low: Float64Array, high: Float64Array, depth: number): boolean => {
      bound(low, high, ends);
      const counts = this.switches.map((_, k) => ends[2 * k + 1] - ends[2 * k] + 1 || 1);
      const open = counts.reduce((a, b) => a * b, 1);
      if (open > FEW && depth < MAX_DEPTH) {
        const sides = [0, 1, 2].map((i) => high[i] - low[i]);
        const axis = sides.indexOf(Math.max(...sides));
        const middle = (low[axis] + high[axis]) / 2;
        return (
          visit(low, high.with(axis, middle), depth + 1) &&
          visit(low.with(axis, middle), high, depth + 1)
        );
      }
      for (let combination = 0; combination < open && open <= MAX_OPEN; combination++) {
        let rest = combination;
        const switches = counts.map((count, k) => {
          const value = (ends[2 * k] || 0) + (rest % count);
          rest = Math.floor(rest / count);
          return value;
        });
        this.merge(this.following(switches), found);
      }
      return open <= MAX_OPEN && found.size <= MAX_MATERIALS;
    };
    return visit(from, to, 0) ? [...found.values()] : undefined;
  }

  private following(switches: readonly number[]): StepValues {
    const values = new Map(this.switches.map((node, k) => [node, switches[k]]));
    for (const node of this.all.filter((own) => !values.has(own))) {
      const compute: (...args: number[]) => number = OPERATIONS[node.op as Operation];
      values.set(node, compute(...node.args.map((arg) => values.get(arg) ?? arg.value)));
    }
    return values;
  }

  /** Places with the same outermost values are one material. A step that differs between them is not settled. */
  private merge(values: StepValues, found: Map<string, StepValues>): void {
    const key = this.outermost.map((node) => values.get(node)?.toPrecision(12)).join();
    const known = found.get(key) ?? values;
    found.set(key, known);
    for (const [node, value] of known)
      if (value !== values.get(node) && !this.outermost.includes(node)) known.delete(node);
  }
}
