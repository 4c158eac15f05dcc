import { decodeText } from '@cutfem/expressions';
import {
  MAX_FILE_SIZE,
  type ParseOptions,
  type Problem,
  parseProblem,
  type RunOptions,
} from '@cutfem/problems';
import { Inputs } from './inputs.js';
import { loadPlugins, type PluginFlags } from './plugins.js';
import type { OutputFlags, Source } from './results.js';
import { progress } from './terminal.js';
import type { Assignment } from './threads/team.js';

/** The flags that `solve`, `converge` and `verify` share. */
export interface ProblemFlags extends OutputFlags, PluginFlags {
  readonly degree?: number;
  readonly method?: string;
  readonly rule?: string;
  readonly solver?: string;
  readonly threads?: number;
  readonly tolerance?: number;
  /** False with `--no-adapt`. */
  readonly adapt?: boolean;
  readonly set?: readonly (readonly [string, string])[];
}

/** The name of a method or a rule comes before `--set` gives its parameters, and the other flags have the last word. */
function overridesOf(flags: ProblemFlags, cells?: number[]): (readonly [string, string])[] {
  const given = (path: string, value?: string | number | number[]) =>
    value === undefined
      ? []
      : [[path, typeof value === 'string' ? value : JSON.stringify(value)] as const];
  return [
    ...given('method', flags.method),
    ...given('geometry.rule', flags.rule),
    ...(flags.set ?? []),
    ...given('solver.name', flags.solver),
    ...given('mesh.cells', cells?.length === 1 ? cells[0] : cells),
    ...given('space.degree', flags.degree),
    ...given('tolerance', flags.tolerance),
    ...given('mesh.adapt', flags.adapt === false ? 'false' : undefined),
  ];
}

export async function readProblemFile(
  name: string,
  flags: PluginFlags,
): Promise<{
  bytes: Uint8Array;
  options: ParseOptions;
  source: Source;
}> {
  const inputs = new Inputs();
  const bytes = inputs.read(name, MAX_FILE_SIZE + 1);
  const source = { inputs, problem: { name, text: decodeText(bytes) } };
  return {
    bytes,
    options: { name, readFile: inputs.beside(name), plugins: await loadPlugins(flags) },
    source,
  };
}

/** The file once for each of some methods, or as it is if there are none. It is read only once. */
export async function loadProblems(
  file: string,
  flags: ProblemFlags,
  methods: readonly string[],
  cells?: number[],
): Promise<{ problems: Problem[]; assignment: Assignment; source: Source }> {
  const { bytes, options, source } = await readProblemFile(file, flags);
  const overrides = (methods.length > 0 ? methods : [flags.method]).map((method) =>
    overridesOf({ ...flags, method }, cells),
  );
  const problems: Problem[] = [];
  for (const own of overrides)
    problems.push(await parseProblem(bytes, { ...options, overrides: own }));
  const shared =
    methods.length > 1 ? overridesOf({ ...flags, method: undefined }, cells) : overrides[0];
  const named = new Map([...source.inputs.files].filter(([name]) => name !== file));
  return {
    problems,
    assignment: { source: bytes, files: named, overrides, plugin: flags.plugin },
    source: { ...source, overrides: shared.map(([path, value]) => ({ path, value })) },
  };
}

export function peakMemoryMb(): number {
  return Math.round(process.resourceUsage().maxRSS / 1024);
}

/** For a run whose finest mesh has these cells. */
export function runOptions({ degree }: Problem, cells: readonly number[] = []): RunOptions {
  const nodes = cells.reduce((product, count) => product * count * degree, 1);
  return {
    onProgress: progress(nodes > (cells.length === 2 ? 2e5 : 3e4)),
    peakMemoryMb,
  };
}
