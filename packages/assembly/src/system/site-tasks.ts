// Divides the sites of a form's terms into tasks, in an order that lets threads add to the same arrays.

import { Colouring, Groups, type Schedule } from '@cutfem/solvers';
import type { Term } from '../language/form.js';
import type { LocalSystem } from './local-system.js';

export interface SiteTasks extends Schedule {
  /** For each task: its term, its first site, and the site after its last. */
  readonly ranges: Int32Array;
}

/** A site with a rule of its own costs about as much as this many that share one. */
const OWN_RULE_COST = 30;
const MIN_TASK_COST = 2000;
const TASKS_PER_THREAD = 12;

export function siteTasks(
  terms: readonly Term[],
  locals: readonly LocalSystem[],
  rows: number,
  threads: number,
): SiteTasks {
  const ranges: number[] = [];
  const colouring = new Colouring(rows);
  const groups = new Groups(rows);
  for (const [t, { measure }] of terms.entries()) {
    const local = locals[t];
    const costOf = (index: number): number => (measure.shapeOf(index) < 0 ? OWN_RULE_COST : 1);
    let total = 0;
    for (let index = 0; index < measure.count && threads > 1; index++) total += costOf(index);
    const share = Math.max(MIN_TASK_COST, total / (TASKS_PER_THREAD * threads));
    for (let from = 0, to = 0; from < measure.count; from = to) {
      if (threads === 1) to = measure.count;
      for (let cost = 0; to < measure.count && cost < share; cost += costOf(to++)) {
        local.number(to);
        groups.add(local.unknowns, 0, local.size);
      }
      ranges.push(t, from, to);
      colouring.add(groups.take());
    }
  }
  return { ...colouring.schedule(), ranges: Int32Array.from(ranges) };
}
