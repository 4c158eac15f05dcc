import {
  MAX_FILE_SIZE,
  type Overrides,
  type Problem,
  parseProblem,
  type RunOptions,
} from '@cutfem/problems';
import { readerBeside, readStart } from './files.js';
import { type OutputFlags, progress, warn } from './terminal.js';

/** The flags that `solve` and `converge` share. */
export interface ProblemFlags extends OutputFlags {
  readonly degree?: number;
  readonly method?: string;
  readonly rule?: string;
  readonly solver?: string;
  readonly threads?: number;
  readonly set?: readonly (readonly [string, string])[];
}

/** The name of a method or a rule comes before `--set` gives its parameters, and the other flags have the last word. */
function overridesOf(flags: ProblemFlags, cells?: number[]): Overrides {
  const given = (path: string, value?: string | number | number[]) =>
    value === undefined ? [] : [[path, value] as const];
  return [
    ...given('method', flags.method),
    ...given('geometry.rule', flags.rule),
    ...(flags.set ?? []),
    ...given('solver.name', flags.solver),
    ...given('mesh.cells', cells?.length === 1 ? cells[0] : cells),
    ...given('space.degree', flags.degree),
  ];
}

/** The file once for each of some methods, or as it is if there are none. It is read only once. */
export async function loadProblems(
  file: string,
  flags: ProblemFlags,
  methods: readonly string[],
  cells?: number[],
): Promise<Problem[]> {
  const { threads = 1 } = flags;
  const source = readStart(file, MAX_FILE_SIZE + 1);
  const readFile = readerBeside(file);
  const problems: Problem[] = [];
  for (const method of methods.length > 0 ? methods : [flags.method]) {
    const overrides = overridesOf({ ...flags, method }, cells);
    problems.push(await parseProblem(source, { name: file, readFile, overrides }));
  }
  if (threads > 1) warn([`This version uses one thread, not ${threads}.`]);
  return problems;
}

/** For a run whose finest mesh has these cells. */
export function runOptions({ degree }: Problem, cells: readonly number[] = []): RunOptions {
  const nodes = cells.reduce((product, count) => product * count * degree, 1);
  return {
    onProgress: progress(nodes > (cells.length === 2 ? 2e5 : 3e4)),
    peakMemoryMb: () => Math.round(process.resourceUsage().maxRSS / 1024),
  };
}
