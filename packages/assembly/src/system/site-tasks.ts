// Divides the sites of some integrands into tasks, in an order that lets threads add to the same arrays.

import { UNSHARED } from '@cutfem/meshes';
import { Colouring, Groups, type Schedule } from '@cutfem/solvers';
import { Condenser } from './condenser.js';
import type { LocalSystem } from './local-system.js';
import type { Numbering } from './unknowns.js';

export interface SiteTasks extends Schedule {
  /** For each task: its integrand, its first site, and the site after its last. */
  readonly ranges: Int32Array;
}

/** A site with a rule of its own costs about as much as this many that share one. */
const OWN_RULE_COST = 30;
const MIN_TASK_COST = 2000;
const TASKS_PER_THREAD = 12;

export function siteTasks(
  locals: readonly LocalSystem[],
  { size, coefficientCount, constraints }: Numbering,
  threads: number,
): SiteTasks {
  const ranges: number[] = [];
  // Tasks that write to the same row must not run together. A task writes to a vector by
  // coefficient and to a matrix by unknown, so with constraints the unknowns count as further rows
  // after the coefficients.
  const rows = coefficientCount + (constraints ? size : 0);
  const colouring = new Colouring(rows);
  const groups = new Groups(rows);
  const condenser = new Condenser(constraints);
  for (const [t, local] of locals.entries()) {
    const { measure } = local.integrand;
    const costOf = (index: number): number =>
      measure.ruleKeyOf(index) === UNSHARED ? OWN_RULE_COST : 1;
    let total = 0;
    for (let index = 0; index < measure.count && threads > 1; index++) total += costOf(index);
    const share = Math.max(MIN_TASK_COST, total / (TASKS_PER_THREAD * threads));
    for (let from = 0, to = 0; from < measure.count; from = to) {
      if (threads === 1) to = measure.count;
      for (let cost = 0; to < measure.count && cost < share; cost += costOf(to++)) {
        local.number(to);
        groups.add(local.coefficients, 0, local.size);
        if (!constraints) continue;
        condenser.number(local.coefficients);
        groups.add(condenser.unknowns, 0, condenser.size, coefficientCount);
      }
      ranges.push(t, from, to);
      colouring.add(groups.take());
    }
  }
  return { ...colouring.schedule(), ranges: Int32Array.from(ranges) };
}
