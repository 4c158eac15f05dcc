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

/**
 * A sine that makes about half a period across the box, in a different direction for each `index`.
 * It is positive, so a nonlinear form may take its root or logarithm.
 */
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

/**
 * A cube that holds the domain's points in space. The grid's box would not do, since a map may move
 * them.
 */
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

  /**
   * Pass the first trial's `extent` to the others, so that all have the same manufactured solution.
   */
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

  /**
   * The fields whose errors are judged: those on the whole domain, which excludes traces and global
   * unknowns.
   */
  get judged(): string[] {
    return Object.keys(this.form.fields).filter((name) => {
      const { set, domain, continuity, isTrace } = this.form.field(name).space;
      return set === domain.active && continuity !== 'global' && !isTrace;
    });
  }

  /** The norm in which a field is judged: H¹ if it diffuses, and L² otherwise. */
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

  /**
   * Whether a field is a scalar in a form that also has a vector. It is then taken for a pressure,
   * whose diffusion is only a stabilisation that vanishes with h.
   */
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
