// The words for one solve.

import type { Numbers } from '@cutfem/assembly';
import type { OutputEstimate, ProblemResult, RefinedResult } from '@cutfem/problems';
import { earnedDigits, formatNumbers } from '../numbers.js';
import type { Facts } from '../report/model.js';

/** Unless the problem keeps its grid, it has the grids and the estimates too. */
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

const placeOf = ({ singularAt }: OutputEstimate): string =>
  singularAt ? ` at (${singularAt.map((x) => formatNumbers(x, 5)).join(', ')})` : '';

function describeShare({ relativeError, status }: OutputEstimate): string {
  if (status === 'zero' || !Number.isFinite(relativeError))
    return status === 'zero' ? 'none' : 'not known';
  const isPercent = relativeError >= 1e-4 && relativeError < 10;
  const share = isPercent
    ? `${formatNumbers(100 * relativeError, 2)}%`
    : `relative ${formatNumbers(relativeError, 2)}`;
  return status === 'converged' ? share : `${share}, above the tolerance`;
}

/** What follows an output's value. */
function describeEstimate(estimate: OutputEstimate): string {
  const { error, status } = estimate;
  if (status === 'diverging') return `(singular${placeOf(estimate)}: it does not converge)`;
  if (!Number.isFinite(error)) return '(its error is not known)';
  const margin = `± ${formatNumbers(error, 2)}`;
  return `${margin} (${status === 'zero' ? 'zero, as far as can be told' : describeShare(estimate)})`;
}

/** One message for each output that missed the tolerance. */
export function shortfalls({ estimates = {}, grids = [], tolerance, dofs }: SolveResult): string[] {
  return Object.entries(estimates).flatMap(([name, estimate]) => {
    if (estimate.status === 'diverging') {
      // Once it is known to diverge, the later grids leave it as it is.
      const all = grids.flatMap(({ outputs }) =>
        Object.hasOwn(outputs, name) ? formatNumbers(outputs[name], 2) : [],
      );
      const values = [...new Set(all)].slice(-4);
      const history = values.length > 1 ? `: finer grids gave ${values.join(', ')}` : '';
      const cause = estimate.singularAt
        ? `is singular${placeOf(estimate)}`
        : 'is probably singular';
      return `"${name}" does not converge${history}. It ${cause}, as a stress is at a re-entrant corner or where a support ends. Round the corner, or ask for an integral or for a point away from it.`;
    }
    if (estimate.status !== 'unfinished') return [];
    const advice =
      grids.length > 1
        ? 'Raise --degree or --max-unknowns.'
        : 'Raise --degree, or give a finer mesh.';
    return `"${name}" is not within ${tolerance} on ${dofs} unknowns, and refinement can go no further. ${advice}`;
  });
}

function describeGrids({ grids }: SolveResult): string | undefined {
  if (!grids || grids.length < 2) return undefined;
  return `${grids.length}, of ${grids.map(({ dofs }) => dofs).join(', ')} unknowns`;
}

export const measureName = (dim: number): string => (dim === 2 ? 'area' : 'volume');

/** The sizes, the solver and the costs. */
export function runFacts(result: SolveResult, dim: number): Facts {
  const { total, ...stages } = result.seconds;
  const times = Object.entries(stages).map(([stage, time]) => `${stage} ${time.toFixed(2)}`);
  const facts: [string, string | undefined][] = [
    ['grids', describeGrids(result)],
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
  /** `write` gets the function that formats a value. */
  const estimated = (
    name: string,
    digits: number,
    write: (format: (value: Numbers) => string) => string,
  ): string => {
    if (!Object.hasOwn(estimates, name)) return write((value) => formatNumbers(value, digits));
    const { error, status } = estimates[name];
    return `${write((value) => earnedDigits(value, status === 'diverging' ? Infinity : error))} ${describeEstimate(estimates[name])}`;
  };
  const hasEnergy = Object.keys(outputs).length === 0 && Object.hasOwn(estimates, 'energy');
  const ofEnergy: Facts = hasEnergy
    ? [['error in the energy', describeShare(estimates.energy)]]
    : [];
  const ofErrors: Facts = Object.entries(errors).map(([name, { l2, h1 }]) => [
    `error of ${name}`,
    `L2 ${l2.toExponential(3)}, H1 ${h1.toExponential(3)}`,
  ]);
  const ofOutputs: Facts = Object.entries(outputs).map(([name, value]) => [
    name,
    estimated(name, 8, (format) => format(value)),
  ]);
  const ofCracks = cracks.flatMap(
    ({ tips, opening }, k): Facts => [
      [`crack ${k}`, `${measureName(dim)} of its opening ${formatNumbers(opening)}`],
      ...tips.map(({ at, kI, kII }, t): Facts[number] => [
        `  tip at ${formatNumbers([...at], 6)}`,
        estimated(`cracks[${k}].tips[${t}]`, 6, (format) => `KI ${format(kI)}, KII ${format(kII)}`),
      ]),
    ],
  );
  return [...ofErrors, ...ofOutputs, ...ofEnergy, ...ofCracks];
}
