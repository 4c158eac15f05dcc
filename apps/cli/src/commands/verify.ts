import { type Verification, verifyProblem } from '@cutfem/problems';
import { findingTitle, verificationReport } from '@cutfem/reports';
import { loadProblems, type ProblemFlags } from '../problem.js';
import { Results } from '../results.js';
import { progress, wrapped } from '../terminal.js';

interface Flags extends ProblemFlags {
  readonly cells?: number[];
  readonly shifts?: number;
}

function describe({ findings, verdict }: Verification): string {
  const parts = findings.map(
    (finding) => `${findingTitle(finding)}\n${wrapped(finding.message, '  ')}`,
  );
  return [...parts, verdict].join('\n\n');
}

export async function run(file: string, flags: Flags): Promise<void> {
  const {
    problems: [problem],
    source,
  } = await loadProblems(file, flags, []);
  const results = new Results('verify', [file], flags, source);
  const result = await verifyProblem(problem, {
    cells: flags.cells,
    shifts: flags.shifts,
    onProgress: progress(),
  });
  results.publish(result, describe(result));
  if (!result.passed) process.exitCode = 1;
  await results.writeReport(verificationReport(result, problem));
  results.announce();
}
