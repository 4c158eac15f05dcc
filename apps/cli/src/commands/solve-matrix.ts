// `cutfem solve` on a linear system in Matrix Market files.

import { InputError } from '@cutfem/expressions';
import {
  checkSolverName,
  lead,
  MAX_MATRIX_FILE_SIZE,
  readMatrixMarket,
  type SparseMatrix,
  solveLinear,
  writeMatrixMarket,
} from '@cutfem/solvers';
import { OutputFolder, readStart } from '../files.js';
import type { ProblemFlags } from '../problem.js';
import { formatNumbers, labelled, toJson } from '../terminal.js';
import { threadsForMatrix, withThreads } from '../threads/team.js';

function load(file: string): SparseMatrix {
  const bytes = readStart(file, MAX_MATRIX_FILE_SIZE + 1);
  try {
    return readMatrixMarket(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

/** By default, the one whose solution is all ones. */
function rightHandSide(matrix: SparseMatrix, file: string | undefined): Float64Array {
  const given = file === undefined ? matrix : load(file);
  if (file !== undefined && (given.rows !== matrix.rows || given.columns !== 1))
    throw new InputError(
      `${file}: The right-hand side must be ${matrix.rows}×1, not ${given.rows}×${given.columns}.`,
    );
  const b = new Float64Array(matrix.rows);
  given.apply(new Float64Array(given.columns).fill(1), b);
  return b;
}

export async function run(
  file: string,
  flags: ProblemFlags & { readonly rhs?: string },
): Promise<void> {
  const needless = ['cells', 'degree', 'method', 'rule', 'set', 'matrix', 'petsc'].find(
    (flag) => flag in flags,
  );
  if (needless) throw new InputError(`--${needless} does not apply to a matrix.`);
  const solver = flags.solver?.toLowerCase() ?? 'auto';
  checkSolverName(solver);
  const matrix = load(file);
  const b = rightHandSide(matrix, flags.rhs);
  const folder = OutputFolder.open(flags, file, ...(flags.rhs ? [flags.rhs] : []));
  const threads = threadsForMatrix(matrix, flags.threads);
  const start = performance.now();
  const { x, ...report } = await withThreads(threads, undefined, async () =>
    lead(() => solveLinear(matrix, b, { solver })),
  );
  const seconds = { total: (performance.now() - start) / 1000 };
  const peakMemoryMb = Math.round(process.resourceUsage().maxRSS / 1024);
  const result = { dofs: matrix.rows, solver: report, seconds, peakMemoryMb, threads };
  const summary = labelled([
    ['unknowns', String(matrix.rows)],
    ['solver', `${report.name}, residual ${formatNumbers(report.residual, 2)}`],
    ['time', `${seconds.total.toFixed(2)} s`],
  ]);
  process.stdout.write(flags.json ? toJson(result) : `${summary}\n`);
  folder?.write('solution.mtx', writeMatrixMarket(x));
  folder?.write('result.json', toJson(result));
  folder?.announce();
}
