// Whether the estimates of a default solve can be trusted: each is held against the true error.

import { parseProblem, solveProblem } from '@cutfem/problems';
import { atLeast, atMost, holds } from '../checks.js';
import { column, rowsWhere } from '../rows.js';
import { defineStudy, type Study } from '../runner.js';
import { median } from '../statistics.js';
import { KNOWN_PROBLEMS } from './known-answers.js';

const TOLERANCE = 0.01;
/** An output that needs more unknowns counts as not converged. */
const BUDGET = 60_000;

const honesty = defineStudy({
  id: 'adaptivity/honest-estimates',
  title: 'Problem files with known answers, solved by default: the estimate against the true error',
  cases: (size) =>
    Object.entries(KNOWN_PROBLEMS)
      .filter(([, { isCostly }]) => size === 'full' || !isCostly)
      .map(([problem]) => ({ problem })),
  async measure({ problem }) {
    const { file, answers } = KNOWN_PROBLEMS[problem];
    const { result } = await solveProblem(await parseProblem(file), { maxUnknowns: BUDGET });
    return Object.entries(answers).map(([output, answer]) => {
      const [found, right] = [result.outputs[output], answer].map(
        (own) => [own].flat(2) as number[],
      );
      const { error = Number.NaN, status = 'unfinished' } = result.estimates?.[output] ?? {};
      const size = Math.hypot(...right);
      const trueError = Math.hypot(...right.map((own, k) => own - found[k]));
      const isNumber = size > 0 && size < Infinity;
      return {
        output,
        unknowns: result.dofs,
        truth: isNumber ? 'number' : size === 0 ? 'zero' : 'singular',
        status,
        error: isNumber ? trueError / size : null,
        estimateOverError: isNumber ? error / trueError : null,
      };
    });
  },
  checks(rows) {
    const converged = rowsWhere(rows, { status: 'converged' });
    const ratios = column(converged, 'estimateOverError');
    const isCalled = (truth: string, status: string): boolean =>
      rows.every((row) => (row.truth === truth) === (row.status === status));
    return [
      atLeast('outputs that converge', converged.length, 60),
      atMost('their greatest true error', Math.max(...column(converged, 'error')), TOLERANCE),
      atLeast('their least estimate over true error', Math.min(...ratios), 0.5),
      atMost('the median of that', median(ratios), 5),
      holds('just the singular outputs are called diverging', isCalled('singular', 'diverging')),
      holds('just the outputs that vanish are called zero', isCalled('zero', 'zero')),
    ];
  },
});

export const honestyStudies: readonly Study[] = [honesty];
