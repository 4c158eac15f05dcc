// The audit of a problem's form.

import { InputError, SolveError } from '@cutfem/expressions';
import { atLevel, checkedLevels } from '../converge.js';
import { located } from '../file/locate.js';
import type { Problem } from '../parse.js';
import { type RunOptions, solveProblem } from '../solve.js';
import { checkConsistency } from './consistency.js';
import type { Finding } from './finding.js';
import { checkOrders, type RefinementRow } from './orders.js';
import { chooseShifts, shifted } from './shifts.js';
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
  /** Two or more counts along the longest side, of which the first is shifted. Default 12, 24 and 48 in 2D, and 6, 9 and 14 in 3D. */
  readonly cells?: readonly number[];
  /** The number of shifted grids, from 2 to 1000. Default 20 in 2D and 8 in 3D. */
  readonly shifts?: number;
}

/** Plain data: what `cutfem verify --json` prints. */
export interface Verification {
  /** Whether no finding is a fault. */
  readonly passed: boolean;
  /** One sentence on the whole. */
  readonly verdict: string;
  /** One for each part of the audit. */
  readonly findings: readonly Finding[];
  /** The errors against a manufactured solution, from the coarsest grid to the finest. */
  readonly refinement: readonly RefinementRow[];
  /** The same solution on shifted grids. */
  readonly shifts: readonly ShiftRow[];
}

const DEFAULTS = [
  { cells: [12, 24, 48], shifts: 20 },
  { cells: [6, 9, 14], shifts: 8 },
];
const MAX_SHIFTS = 1000;

async function solveAsGiven(problem: Problem): Promise<Outcome> {
  try {
    const { result } = await solveProblem({ ...problem, parts: { ...problem.parts, outputs: [] } });
    return { errors: result.errors ?? {} };
  } catch (error) {
    if (error instanceof SolveError) return { failure: error.message };
    throw error;
  }
}

/** The file's own solution may be rough. That is no fault of a form that it satisfies, and that does well on a smooth one. */
async function checkOwnSolution(
  first: Trial,
  problems: readonly Problem[],
  rows: readonly RefinementRow[],
  isSatisfied: boolean,
): Promise<Finding | undefined> {
  const own: RefinementRow[] = [];
  for (const [k, { cells, dofs }] of rows.entries())
    own.push({ cells, dofs, ...(await solveAsGiven(problems[k])) });
  const found = checkOrders(first, own, '"exact"');
  if (found.status !== 'fault') return undefined;
  if (!isSatisfied || own.some(({ failure }) => failure)) return found;
  const [orders] = found.message.split(' These spaces');
  return {
    ...found,
    status: 'note',
    message: `${orders} A smooth solution shows the full orders, so "exact" is singular, or not yet resolved.`,
  };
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
  const { box, fixed, knots, map, grading } = problem.mesh;
  const {
    cells = DEFAULTS[box.length - 2].cells,
    shifts: count = DEFAULTS[box.length - 2].shifts,
    onProgress,
  } = options;
  if (!(Number.isInteger(count) && count >= 2 && count <= MAX_SHIFTS))
    throw new InputError(`The number of shifts must be from 2 to ${MAX_SHIFTS}, not ${count}.`);
  const isRefined = !(fixed || knots) || options.cells !== undefined;
  const levels = isRefined
    ? checkedLevels(problem, cells)
    : [Math.max(...(problem.mesh.cells ?? [1]))];
  const problems = isRefined ? levels.map((level) => atLevel(problem, level)) : [problem];

  const first = new Trial(problems[0]);
  let finest = first;
  const refinement: RefinementRow[] = [];
  for (const [k, level] of levels.entries()) {
    onProgress?.(`solving on ${level} cells`);
    finest = k === 0 ? first : new Trial(problems[k], first.extent);
    refinement.push({
      cells: level,
      dofs: finest.form.size,
      ...(await finest.solveManufactured()),
    });
  }
  onProgress?.('checking consistency');
  const { isOfData, ...consistency } = checkConsistency(
    first,
    finest,
    levels[levels.length - 1] / levels[0],
  );
  let orders = checkOrders(first, refinement, 'a manufactured solution');
  if (orders.status !== 'fault' && isRefined && problem.exactFields.length > 0) {
    onProgress?.('solving for "exact"');
    orders =
      (await checkOwnSolution(
        first,
        problems,
        refinement,
        isOfData && consistency.status === 'passed',
      )) ?? orders;
  }

  const isCut = first.domain.cutCells.elements.length > 0 || first.domain.divider !== undefined;
  const isShifted = isCut && isRefined && !map?.knots && !grading;
  const offsets = isShifted ? chooseShifts(problems[0], first.domain, count) : [box.map(() => 0)];
  const trialAt = ({ shift }: Pick<ShiftRow, 'shift'>): Trial =>
    isShifted ? new Trial(shifted(problems[0], shift), first.extent) : first;
  const shifts: ShiftRow[] = [];
  for (const shift of offsets) {
    onProgress?.(`shifting the grid: ${shifts.length + 1} of ${offsets.length}`);
    shifts.push(await measureShift(trialAt({ shift }), shift));
  }
  const conditioning = checkConditioning(shifts);
  const coercivity = checkCoercivity(first, shifts, trialAt, conditioning.status === 'fault');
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
  try {
    return await audit(problem, options);
  } catch (error) {
    throw located(error, problem.parts.root);
  }
}
