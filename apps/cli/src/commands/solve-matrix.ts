// `cutfem solve` on a linear system in Matrix Market files.

import { InputError } from '@cutfem/expressions';
import { describeSolver } from '@cutfem/reports/summaries';
import {
  checkSolverName,
  MAX_MATRIX_FILE_SIZE,
  readMatrixMarket,
  type SparseMatrix,
  solveLinear,
  writeMatrixMarket,
} from '@cutfem/solvers';
import { Inputs } from '../inputs.js';
import { type ProblemFlags, peakMemoryMb } from '../problem.js';
import { Results } from '../results.js';
import { labelled } from '../terminal.js';
import { threadsForMatrix, withThreads } from '../threads/team.js';

function load(file: string, inputs: Inputs): SparseMatrix {
  const bytes = inputs.read(file, MAX_MATRIX_FILE_SIZE + 1);
  try {
    return readMatrixMarket(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

/** By default, the one whose solution is all ones. */
function rightHandSide(
  matrix: SparseMatrix,
  file: string | undefined,
  inputs: Inputs,
): Float64Array {
  const given = file === undefined ? matrix : load(file, inputs);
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
  const inputs = new Inputs();
  const matrix = load(file, inputs);
  const b = rightHandSide(matrix, flags.rhs, inputs);
  const results = new Results('solve', [file], flags, { inputs });
  const threads = threadsForMatrix(matrix, flags.threads);
  const start = performance.now();
  const { x, ...report } = await withThreads(threads, undefined, async (team) =>
    team.lead((pool) => solveLinear(pool.threads > 1 ? matrix.copy(pool) : matrix, b, { solver })),
  );
  const seconds = { total: (performance.now() - start) / 1000 };
  const result = {
    dofs: matrix.rows,
    solver: report,
    seconds,
    peakMemoryMb: peakMemoryMb(),
    threads,
  };
  const summary = labelled([
    ['unknowns', String(matrix.rows)],
    ['solver', describeSolver(report)],
    ['time', `${seconds.total.toFixed(2)} s`],
  ]);
  results.publish(result, summary);
  results.folder?.write('solution.mtx', writeMatrixMarket(x));
  results.announce();
}
