// The report of one solve.

import type { OutputEstimate, Problem, SolvedProblem } from '@cutfem/problems';
import type { Row } from '../data.js';
import { components } from '../numbers.js';
import {
  type Block,
  logPlot,
  type Note,
  note,
  type Report,
  table,
  warningNotes,
} from '../report/model.js';
import { fieldView } from '../view/field-view.js';
import { outputColumns, relativeDistance } from './outputs.js';
import {
  answerFacts,
  measureName,
  runFacts,
  type SolveResult,
  shortfalls,
} from './solution-summary.js';

interface Solution extends Pick<SolvedProblem, 'domain'>, Partial<Pick<SolvedProblem, 'draw'>> {
  readonly result: SolveResult;
}

/** A screen needs fewer simplices than a picture for print. In 2D and in 3D. */
const VIEW_DETAIL = [0.12, 0.25];

const STATUSES: Readonly<Record<OutputEstimate['status'], string>> = {
  converged: 'converged',
  zero: 'zero',
  unfinished: 'above the tolerance',
  diverging: 'singular',
};

/** One row for each number. A vector's components share its estimate. */
function answerRows(result: SolveResult, dim: number): Row[] {
  const { errors = {}, outputs, cracks = [], estimates = {} } = result;
  const rowsOf = (values: [string, number][], estimated = ''): Row[] => {
    const estimate = Object.hasOwn(estimates, estimated) ? estimates[estimated] : undefined;
    const margins = estimate && {
      'estimated error': Number(estimate.error.toPrecision(2)),
      relative: Number(estimate.relativeError.toPrecision(2)),
      status: STATUSES[estimate.status],
    };
    return values.map(([quantity, value]) => ({ quantity, value, ...margins }));
  };
  return [
    ...Object.entries(outputs).flatMap(([name, value]) => rowsOf(components(name, value), name)),
    ...cracks.flatMap(({ tips, opening }, k) => [
      { quantity: `crack ${k}: ${measureName(dim)} of its opening`, value: opening },
      ...tips.flatMap(({ at, kI, kII }, t) => {
        const tip = `crack ${k}, tip at (${at.map((own) => Number(own.toPrecision(6))).join(', ')})`;
        const factors: [string, number][] = [
          [`${tip}: KI`, kI],
          [`${tip}: KII`, kII],
        ];
        return rowsOf(factors, `cracks[${k}].tips[${t}]`);
      }),
    ]),
    ...Object.entries(errors).flatMap(([name, { l2, h1 }]) => [
      { quantity: `L2 error of ${name}`, value: l2 },
      { quantity: `H1 error of ${name}`, value: h1 },
    ]),
  ];
}

function refinementBlocks({ grids = [] }: SolveResult, degree: number, dim: number): Block[] {
  const rows = grids.map(({ cells, levels, dofs, outputs }) =>
    outputColumns({ cells, halvings: levels, unknowns: dofs }, outputs),
  );
  const coarser = grids.slice(0, -1);
  const series = Object.entries(grids.at(-1)?.outputs ?? {}).map(([name, last]) => ({
    label: name,
    x: coarser.map(({ dofs }) => dofs),
    y: coarser.map(({ outputs }) => relativeDistance(outputs[name], last)),
  }));
  return [
    ...table({ path: 'grids', caption: 'The outputs on each grid', rows, digits: 8 }),
    ...logPlot('grids', {
      title: 'Refinement',
      xLabel: 'unknowns',
      yLabel: 'relative distance from the last grid’s value',
      series,
      slopes: [-degree / dim, (-2 * degree) / dim].map((slope) => Number(slope.toFixed(2))),
    }),
  ];
}

function verdicts(result: SolveResult, isProvisional: boolean): Note[] {
  if (isProvisional)
    return [
      note(
        'warning',
        'Provisional',
        'This is the answer of a coarse grid, which is being refined.',
      ),
    ];
  if (!result.converged)
    return shortfalls(result).map((text) => note('failed', 'Not converged', text));
  const text = `No output’s estimated relative error is above ${result.tolerance}.`;
  return [note('passed', 'Converged', text)];
}

/** Without `draw`, the report has no view of the fields. A provisional one is of a grid that will be refined further. */
export function solutionReport(
  { result, domain: { dim }, draw }: Solution,
  { degree }: Problem,
  isProvisional = false,
): Report {
  const rows = answerRows(result, dim);
  const tables = Object.entries(result.tables ?? {}).flatMap(([name, own]) =>
    table({ ...own, path: `table-${name}`, digits: 8 }),
  );
  const earned: Block[] = result.estimates
    ? [{ kind: 'facts', facts: answerFacts({ ...result, errors: {} }, dim) }]
    : [];
  return {
    title: 'Solution',
    notes: [...verdicts(result, isProvisional), ...warningNotes(result.warnings)],
    view: draw && fieldView(draw(VIEW_DETAIL[dim - 2]), result.cracks !== undefined),
    sections: [
      {
        title: 'Results',
        blocks: [
          ...earned,
          ...table({ path: 'outputs', caption: 'Outputs', rows, digits: 8 }),
          ...tables,
        ],
      },
      { title: 'Refinement', blocks: refinementBlocks(result, degree, dim) },
      { title: 'Run', blocks: [{ kind: 'facts', facts: runFacts(result, dim) }] },
    ],
  };
}
