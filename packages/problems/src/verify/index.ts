// The audit of a problem's form.

import { checkOptions, InputError, SolveError } from '@cutfem/expressions';
import { type RunOptions, solveOnGrid } from '../analyses/run.js';
import { atLevel } from '../convergence/converge.js';
import { located } from '../file/locate.js';
import type { Problem } from '../model/problem.js';
import { checkConsistency } from './consistency.js';
import type { Finding } from './finding.js';
import { checkOrders, MANUFACTURED, type RefinementRow } from './orders.js';
import { isRefinable, refine } from './refinement.js';
import { planShifts, shifted } from './shifts.js';
import {
  checkCoercivity,
  checkConditioning,
  checkRobustness,
  measureShift,
  type ShiftRow,
} from './stability.js';
import { type Outcome, Trial } from './trial.js';

export type { Finding, RefinementRow, ShiftRow };

/** The grids of an audit. */
export interface VerifyOptions extends Pick<RunOptions, 'onProgress'> {
  /**
   * Two or more cell counts along the longest side. The coarsest grid on which shifts can leave
   * slivers is the one that is shifted. By default there are three to five grids, starting from
   * about a hundred cells.
   */
  readonly cells?: readonly number[];
  /** The number of shifted grids, from 2 to 1000. Default 20 in 2D and 8 in 3D. */
  readonly shifts?: number;
}

/** Plain data: what `cutfem verify --json` prints. */
export interface Verification {
  /** Whether no finding is a fault. */
  readonly passed: boolean;
  /** A summary in one sentence. */
  readonly verdict: string;
  /** One finding for each check. */
  readonly findings: readonly Finding[];
  /** The errors against a manufactured solution, from the coarsest grid to the finest. */
  readonly refinement: readonly RefinementRow[];
  /** The same solution on shifted grids. */
  readonly shifts: readonly ShiftRow[];
}

/** The default numbers of shifted grids, in 2D and in 3D. */
const DEFAULT_SHIFTS = [20, 8];
const MAX_SHIFTS = 1000;

async function solveAsGiven(problem: Problem): Promise<Outcome> {
  try {
    const { result } = await solveOnGrid({
      ...problem,
      definition: { ...problem.definition, outputs: [] },
    });
    return { errors: result.errors ?? {} };
  } catch (error) {
    if (error instanceof SolveError) return { failure: error.message };
    throw error;
  }
}

/**
 * Checks the orders against the file's `exact`, and returns a finding only if they are low. If
 * `exact` satisfies the form, low orders are only a note: the manufactured solution has converged,
 * so `exact` is just not smooth enough.
 */
async function checkOwnSolution(
  first: Trial,
  rows: readonly RefinementRow[],
  isSatisfied: boolean,
): Promise<Finding | undefined> {
  const own: RefinementRow[] = [];
  for (const { cells, dofs } of rows)
    own.push({ cells, dofs, ...(await solveAsGiven(atLevel(first.problem, cells))) });
  const found = checkOrders(first, own, '"exact"');
  if (found.status !== 'fault') return undefined;
  if (!isSatisfied || own.some(({ failure }) => failure)) return found;
  const excuse =
    'A smooth solution shows the full orders, so "exact" is singular, or not yet resolved.';
  return checkOrders(first, own, '"exact"', excuse);
}

function verdictOf(findings: readonly Finding[]): string {
  const named = (wanted: Finding['status']): string =>
    findings
      .filter(({ status }) => status === wanted)
      .map(({ name }) => name)
      .join(', ');
  if (named('fault')) return `The form is at fault in: ${named('fault')}.`;
  return named('unchecked')
    ? `No fault was found, but these were not checked: ${named('unchecked')}.`
    : 'The form is consistent and stable, and converges as it should.';
}

async function audit(problem: Problem, options: VerifyOptions): Promise<Verification> {
  const { box } = problem.mesh;
  const { cells, shifts: count = DEFAULT_SHIFTS[box.length - 2], onProgress } = options;
  if (!(Number.isInteger(count) && count >= 2 && count <= MAX_SHIFTS))
    throw new InputError(`The number of shifts must be from 2 to ${MAX_SHIFTS}, not ${count}.`);

  const { first, finest, rows: refinement } = await refine(problem, cells, onProgress);
  onProgress?.('checking consistency');
  const finestLevel = refinement[refinement.length - 1].cells;
  const ratio = finestLevel / refinement[0].cells;
  const { isOfData, ...consistency } = checkConsistency(first, finest, ratio);
  let orders = checkOrders(first, refinement, MANUFACTURED);
  if (orders.status !== 'fault' && refinement.length > 1 && problem.exactFields.length > 0) {
    onProgress?.('solving for "exact"');
    const isSatisfied = isOfData && consistency.status === 'passed';
    orders = (await checkOwnSolution(first, refinement, isSatisfied)) ?? orders;
  }

  const { problem: base, level, offsets } = planShifts(problem, first, refinement, count);
  const trialAt = ({ shift }: Pick<ShiftRow, 'shift'>): Trial =>
    offsets.length > 0 ? new Trial(shifted(base, shift), first.extent) : first;
  const shifts: ShiftRow[] = [];
  for (const shift of offsets.length > 0 ? offsets : [box.map(() => 0)]) {
    onProgress?.(`shifting the grid: ${shifts.length + 1} of ${Math.max(1, offsets.length)}`);
    shifts.push(await measureShift(trialAt({ shift }), shift));
  }
  const conditioning = checkConditioning(shifts);
  const coercivity = checkCoercivity(first, shifts, trialAt, {
    hasGhostFault: conditioning.status === 'fault',
    refinement: isRefinable(problem)
      ? Math.max(finestLevel, ...(problem.mesh.cells ?? [])) / level
      : 1,
  });
  const findings = [consistency, orders, coercivity, conditioning, checkRobustness(first, shifts)];
  return {
    passed: findings.every(({ status }) => status !== 'fault'),
    verdict: verdictOf(findings),
    findings,
    refinement,
    shifts,
  };
}

/**
 * Audits a problem's form: its consistency, its orders against a manufactured solution, and its
 * stability on shifted grids with slivers. It needs no `exact`. A fault is reported, not thrown.
 */
export async function verifyProblem(
  problem: Problem,
  options: VerifyOptions = {},
): Promise<Verification> {
  checkOptions('verifyProblem', options, ['cells', 'shifts', 'onProgress']);
  try {
    return await audit(problem, options);
  } catch (error) {
    throw located(error, problem.definition.root);
  }
}
