// Figures 5 and 6. The coefficients of both spaces are point values, as the exponents assume.

import { within } from '../checks.js';
import { conditionOf } from '../measurements.js';
import { defineStudy, type Study } from '../runner.js';
import { plotOf } from './plots.js';
import { curvesOf, formOf, lastOrder, type Problem, sweep } from './problems.js';

export function conditioningStudy(id: string, problem: Problem, tolerance: number): Study {
  return defineStudy({
    id,
    title: `The condition number with weak Darcy fluxes on ${problem.name}`,
    cases: (size) => sweep(() => (size === 'quick' ? [6, 12] : [4, 8, 16, 32])),
    measure: (run) => ({ condition: conditionOf(formOf(problem, run)) }),
    checks: (rows) =>
      curvesOf(rows, 'k').map(([label, own]) => {
        const [{ method, k }] = own;
        const exponent = method === 'penalty' ? k + 2 : 2;
        return within(`${label}: exponent`, -lastOrder(own, 'condition'), exponent, {
          absolute: tolerance,
        });
      }),
    plots: (rows) => [
      plotOf(rows, 'condition', 'k', {
        title: 'The matrix',
        yLabel: 'condition number',
        slopes: [-2, -4],
      }),
    ],
  });
}
