// The report of a form's audit.

import type { Finding, Problem, RefinementRow, Verification } from '@cutfem/problems';
import type { Row } from '../data.js';
import { formatNumbers } from '../numbers.js';
import { type Block, logPlot, note, type Report, type Tone, table } from '../report/model.js';
import { errorSeries, NORMS } from './outputs.js';

const STATUSES: Readonly<Record<Finding['status'], readonly [mark: string, tone: Tone]>> = {
  passed: ['ok', 'passed'],
  note: ['note', 'warning'],
  fault: ['FAULT', 'failed'],
  unchecked: ['unchecked', 'plain'],
};

export function findingTitle({ name, status }: Finding): string {
  return `${name}: ${STATUSES[status][0]}`;
}

function errorColumns({ errors = {}, failure }: Pick<RefinementRow, 'errors' | 'failure'>): Row {
  const columns = Object.entries(errors).flatMap(([name, norms]) =>
    NORMS.map((norm) => [`${name}.${norm}`, norms[norm]]),
  );
  return { ...Object.fromEntries(columns), ...(failure && { failure }) };
}

function refinementBlocks({ refinement }: Verification, degree: number): Block[] {
  const cells = refinement.map((row) => row.cells);
  const rows = refinement.map((row) => ({
    cells: row.cells,
    unknowns: row.dofs,
    ...errorColumns(row),
  }));
  return [
    ...logPlot('refinement', {
      title: 'A manufactured solution',
      xLabel: 'cells along the longest side',
      yLabel: 'error',
      series: errorSeries(refinement, cells),
      slopes: [-degree, -degree - 1],
    }),
    ...table({ path: 'refinement', caption: 'Errors', rows }),
  ];
}

function shiftBlocks({ shifts }: Verification): Block[] {
  const sorted = shifts.toSorted((a, b) => a.smallestCut - b.smallestCut);
  const rows = sorted.map((row) => ({
    shift: formatNumbers([...row.shift], 4),
    'smallest cut': row.smallestCut,
    condition: row.condition,
    ...errorColumns(row),
  }));
  const [x, y] = [rows.map((row) => row['smallest cut']), rows.map((row) => row.condition)];
  return [
    ...logPlot('shifts', {
      title: 'Conditioning on shifted grids',
      xLabel: 'least share of a cell in the domain',
      yLabel: 'condition number',
      series: [{ label: 'condition', x, y }],
    }),
    ...table({ path: 'shifts', caption: 'Shifts, in cells', rows }),
  ];
}

export function verificationReport(result: Verification, { degree }: Problem): Report {
  const findings = result.findings.map((finding) =>
    note(STATUSES[finding.status][1], findingTitle(finding), finding.message),
  );
  return {
    title: 'Verification',
    notes: [note(result.passed ? 'passed' : 'failed', result.verdict)],
    sections: [
      { title: 'Findings', blocks: findings },
      { title: 'Refinement', blocks: refinementBlocks(result, degree) },
      { title: 'Shifted grids', blocks: shiftBlocks(result) },
    ],
  };
}
