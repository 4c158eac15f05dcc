import {
  MAX_FILE_SIZE,
  type Overrides,
  type Problem,
  parseProblem,
  type RunOptions,
} from '@cutfem/problems';
import { readerBeside, readStart } from './files.js';
import { type OutputFlags, progress } from './terminal.js';
import type { Assignment } from './threads/team.js';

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
): Promise<{ problems: Problem[]; assignment: Assignment }> {
  // What is read lies in a buffer of the greatest size allowed.
  const source = readStart(file, MAX_FILE_SIZE + 1).slice();
  const files = new Map<string, Uint8Array>();
  const readFile = (path: string, limit: number): Uint8Array => {
    const bytes = files.get(path) ?? readerBeside(file)(path, limit).slice();
    files.set(path, bytes);
    return bytes;
  };
  const overrides = (methods.length > 0 ? methods : [flags.method]).map((method) =>
    overridesOf({ ...flags, method }, cells),
  );
  const problems: Problem[] = [];
  for (const own of overrides)
    problems.push(await parseProblem(source, { name: file, readFile, overrides: own }));
  return { problems, assignment: { source, files, overrides } };
}

/** For a run whose finest mesh has these cells. */
export function runOptions({ degree }: Problem, cells: readonly number[] = []): RunOptions {
  const nodes = cells.reduce((product, count) => product * count * degree, 1);
  return {
    onProgress: progress(nodes > (cells.length === 2 ? 2e5 : 3e4)),
    peakMemoryMb: () => Math.round(process.resourceUsage().maxRSS / 1024),
  };
}
