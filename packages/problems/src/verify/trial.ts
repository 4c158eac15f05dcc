// A problem's form on one grid, with a solution manufactured for it.

import {
  bind,
  type Data,
  errorNorms,
  isDiffusive,
  isPressure,
  manufacturedForm,
  type Norms,
  solve,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { InputError, SolveError } from '@cutfem/expressions';
import type { Box, Domain } from '@cutfem/meshes';
import { checkedGrid, domainOf } from '../analyses/run.js';
import type { Problem } from '../model/problem.js';

/** The errors of the fields that cover the domain, or why there is no answer. */
export type Outcome =
  | { readonly errors: Readonly<Record<string, Norms>>; readonly failure?: undefined }
  | { readonly errors?: undefined; readonly failure: string };

/** About half a wave across a box, in a direction of its own for each `index`. It is positive, so roots and logarithms of it exist. */
function wave(box: Box, index: number): Value {
  const phases = box.map(([low, high], axis) => {
    const rate =
      (2.9 + 0.9 * Math.sin(1 + 2.3 * index + 1.7 * axis)) *
      (axis > 0 && (index + axis) % 2 ? -1 : 1);
    return `${rate / (high - low)}*(${'xyz'[axis]} - (${low}))`;
  });
  return bind(
    `0.5 + 0.25*sin(${0.4 + index} + ${phases.join(' + ')})`,
    {},
    'the manufactured solution',
  );
}

/** The box of a domain's own points, which on a mapped grid is not the grid's. */
function extentOf(domain: Domain): Box {
  const box = Array.from({ length: domain.spaceDim }, () => [Infinity, -Infinity]);
  const read = domain.interior.reader(1);
  for (let index = 0; index < domain.interior.count; index++) {
    const site = read(index);
    for (let q = 0; q < site.rule.count; q++) {
      const point = site.position(q);
      for (const [axis, [low, high]] of box.entries())
        box[axis] = [Math.min(low, point[axis]), Math.max(high, point[axis])];
    }
  }
  const longest = Math.max(...box.map(([low, high]) => high - low));
  return box.map(([low]) => [low, low + longest]);
}

export class Trial {
  readonly domain: Domain;
  readonly form: WeakForm;
  /** The manufactured solution, by field. */
  readonly functions: Data;
  readonly extent: Box;

  /** All trials of an audit have the `extent` of the first, and so one solution. */
  constructor(
    readonly problem: Problem,
    extent?: Box,
  ) {
    this.domain = domainOf(problem, checkedGrid(problem));
    this.form = problem.definition.model.form(this.domain);
    this.extent = extent ?? extentOf(this.domain);
    let waves = 0;
    const functions = Object.entries(this.form.fields).map(([name, { space }]) => {
      const components = Array.from({ length: space.components }, () =>
        space.continuity === 'global' ? 0.5 : wave(this.extent, waves++),
      );
      return [name, components.length === 1 ? components[0] : components];
    });
    this.functions = Object.fromEntries(functions);
  }

  /** The fields whose errors are judged: not multipliers, nor others that live on some cells. */
  get judged(): string[] {
    return Object.keys(this.form.fields).filter((name) => {
      const { set, domain, continuity, isTrace } = this.form.field(name).space;
      return set === domain.active && continuity !== 'global' && !isTrace;
    });
  }

  /** In H¹ for a field that diffuses, and in L² for any other. */
  normOf(name: string): keyof Norms {
    return isDiffusive(this.form, name) && !this.isStabilisedPressure(name) ? 'h1' : 'l2';
  }

  /** The order that a stable form reaches in those norms. */
  get expectedOrder(): number {
    const orders = this.judged.map((name) => {
      const { degree } = this.form.field(name).space;
      return isPressure(this.form, name) ? degree + 1 : Math.max(degree, 1);
    });
    return Math.min(...orders);
  }

  /** A scalar beside a vector, which may diffuse only through a term that vanishes with h. */
  private isStabilisedPressure(name: string): boolean {
    const isVector = (own: string): boolean => this.form.field(own).space.components > 1;
    return !isVector(name) && this.judged.some(isVector);
  }

  async solveManufactured(): Promise<Outcome> {
    const { form, functions } = this;
    try {
      const solution = await solve(manufacturedForm(form, functions), { initial: functions });
      const errors = this.judged.map((name) => [name, errorNorms(solution[name], functions[name])]);
      return { errors: Object.fromEntries(errors) };
    } catch (error) {
      if (error instanceof SolveError || error instanceof InputError)
        return { failure: error.message };
      throw error;
    }
  }
}
