// The words for one solve.

import type { OutputEstimate, ProblemResult, RefinedResult } from '@cutfem/problems';
import { formatNumbers } from '../numbers.js';
import type { Facts } from '../report/model.js';

/** With a tolerance, it has the grids and the estimates too. */
export type SolveResult = ProblemResult & Partial<RefinedResult>;

export function describeSolver(solver: ProblemResult['solver']): string {
  const { name, iterations, residual, newtonResiduals } = solver;
  const steps = newtonResiduals && newtonResiduals.length - 1;
  return [
    steps !== undefined && `${steps} Newton step${steps === 1 ? '' : 's'}`,
    name,
    iterations > 0 && `${iterations} iterations`,
    `residual ${formatNumbers(residual, 2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** What follows an output's value. */
function describeEstimate({ error, relativeError, status }: OutputEstimate): string {
  if (status === 'diverging') return '(does not converge)';
  const margin = `± ${formatNumbers(error, 2)}`;
  if (status === 'zero') return `${margin} (zero, as far as can be told)`;
  const excess = status === 'unfinished' ? ', above the tolerance' : '';
  return `${margin} (relative ${relativeError.toExponential(1)}${excess})`;
}

/** One message for each output that missed the tolerance. */
export function shortfalls({ estimates = {}, grids = [], tolerance }: SolveResult): string[] {
  return Object.entries(estimates).flatMap(([name, { status }]) => {
    const { cells, dofs } = grids[grids.length - 1];
    const values = grids.slice(-4).map(({ outputs }) => formatNumbers(outputs[name], 5));
    if (status === 'diverging')
      return `"${name}" does not converge: its last values are ${values.join(', ')}. It is probably singular, as a stress is at a re-entrant corner or where a support ends. Round the corner, or ask for an integral or for a point away from it.`;
    if (status === 'unfinished')
      return `"${name}" is not within ${tolerance} on ${cells} cells and ${dofs} unknowns, and a finer grid would pass the limit. Raise --degree or --max-unknowns.`;
    return [];
  });
}

export const measureName = (dim: number): string => (dim === 2 ? 'area' : 'volume');

/** The sizes, the solver and the costs. */
export function runFacts(result: SolveResult, dim: number): Facts {
  const { total, ...stages } = result.seconds;
  const times = Object.entries(stages).map(([stage, time]) => `${stage} ${time.toFixed(2)}`);
  const facts: [string, string | undefined][] = [
    ['cells', result.grids?.map(({ cells }) => cells).join(', ')],
    ['unknowns', String(result.dofs)],
    [measureName(dim), formatNumbers(result.volume)],
    ['boundary', formatNumbers(result.boundary)],
    ['solver', describeSolver(result.solver)],
    ['time', `${total.toFixed(2)} s (${times.join(', ')})`],
    ['memory', result.peakMemoryMb === undefined ? undefined : `${result.peakMemoryMb} MB`],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== undefined);
}

/** The errors, the outputs and the cracks. */
export function answerFacts(result: SolveResult, dim: number): Facts {
  const { errors = {}, outputs, cracks = [], estimates = {} } = result;
  const estimated = (name: string, text: string): string =>
    Object.hasOwn(estimates, name) ? `${text} ${describeEstimate(estimates[name])}` : text;
  const ofErrors: Facts = Object.entries(errors).map(([name, { l2, h1 }]) => [
    `error of ${name}`,
    `L2 ${l2.toExponential(3)}, H1 ${h1.toExponential(3)}`,
  ]);
  const ofOutputs: Facts = Object.entries(outputs).map(([name, value]) => [
    name,
    estimated(name, formatNumbers(value)),
  ]);
  const ofCracks = cracks.flatMap(
    ({ tips, opening }, k): Facts => [
      [`crack ${k}`, `${measureName(dim)} of its opening ${formatNumbers(opening)}`],
      ...tips.map(({ at, kI, kII }, t): Facts[number] => [
        `  tip at ${formatNumbers([...at], 6)}`,
        estimated(
          `cracks[${k}].tips[${t}]`,
          `KI ${formatNumbers(kI, 6)}, KII ${formatNumbers(kII, 6)}`,
        ),
      ]),
    ],
  );
  return [...ofErrors, ...ofOutputs, ...ofCracks];
}
