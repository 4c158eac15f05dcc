import { type ProblemResult, type SolvedProblem, solveProblem } from '@cutfem/problems';
import { OutputFolder } from '../files.js';
import { loadProblem, type ProblemFlags, runOptions } from '../problem.js';
import { formatNumbers, labelled, toJson, warn } from '../terminal.js';

function describeSolver({
  name,
  iterations,
  residual,
  newtonResiduals,
}: ProblemResult['solver']): string {
  return [
    newtonResiduals && `${newtonResiduals.length - 1} Newton steps`,
    name,
    iterations > 0 && `${iterations} iterations`,
    `residual ${formatNumbers(residual, 2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function summary(result: ProblemResult, dim: number): string {
  const { total, ...stages } = result.seconds;
  const times = Object.entries(stages).map(([stage, time]) => `${stage} ${time.toFixed(2)}`);
  const run = labelled([
    ['unknowns', String(result.dofs)],
    [dim === 2 ? 'area' : 'volume', formatNumbers(result.volume)],
    ['boundary', formatNumbers(result.boundary)],
    ['solver', describeSolver(result.solver)],
    ['time', `${total.toFixed(2)} s (${times.join(', ')})`],
    ['memory', `${result.peakMemoryMb} MB`],
  ]);
  const errors = Object.entries(result.errors ?? {}).map(([name, { l2, h1 }]): [string, string] => [
    `error of ${name}`,
    `L2 ${l2.toExponential(3)}, H1 ${h1.toExponential(3)}`,
  ]);
  const outputs = Object.entries(result.outputs).map(([name, value]): [string, string] => [
    name,
    formatNumbers(value),
  ]);
  return [run, labelled([...errors, ...outputs])].filter(Boolean).join('\n\n');
}

async function writeFields(solved: SolvedProblem, folder: OutputFolder): Promise<void> {
  const { fieldPicture, vtu } = await import('@cutfem/reports');
  const { drawing, pictured } = solved.draw();
  folder.write('solution.vtu', vtu(drawing));
  for (const field of pictured)
    folder.write(`${field}.png`, await fieldPicture(drawing, { field }));
}

export async function run(file: string, flags: ProblemFlags & { cells?: number[] }): Promise<void> {
  const problem = loadProblem(file, flags, flags.cells);
  const folder = OutputFolder.open(flags, file);
  const options = runOptions(problem, problem.mesh.cells);
  const solved = await solveProblem(problem, options);
  const { result, domain } = solved;
  warn(result.warnings);
  process.stdout.write(flags.json ? toJson(result) : `${summary(result, domain.dim)}\n`);
  if (!folder) return;
  folder.write('result.json', toJson(result));
  options.onProgress?.('drawing the fields');
  await writeFields(solved, folder);
  folder.announce();
}
