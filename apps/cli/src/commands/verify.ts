import { type Finding, type Verification, verifyProblem } from '@cutfem/problems';
import { loadProblems, type ProblemFlags } from '../problem.js';
import { progress, toJson, wrapped } from '../terminal.js';

interface Flags extends ProblemFlags {
  readonly cells?: number[];
  readonly shifts?: number;
}

const MARKS: Readonly<Record<Finding['status'], string>> = {
  passed: 'ok',
  note: 'note',
  fault: 'FAULT',
  unchecked: 'unchecked',
};

function describe({ findings, verdict }: Verification): string {
  const parts = findings.map(
    ({ name, status, message }) => `${name}: ${MARKS[status]}\n${wrapped(message, '  ')}`,
  );
  return `${[...parts, verdict].join('\n\n')}\n`;
}

export async function run(file: string, flags: Flags): Promise<void> {
  const {
    problems: [problem],
  } = await loadProblems(file, flags, []);
  const result = await verifyProblem(problem, {
    cells: flags.cells,
    shifts: flags.shifts,
    onProgress: progress(),
  });
  process.stdout.write(flags.json ? toJson(result) : describe(result));
  if (!result.passed) process.exitCode = 1;
}
