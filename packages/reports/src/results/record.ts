// What a result says of the run that gave it. Results are stored, so keys are only ever added.

import { type Block, type Facts, type Section, table } from '../report/model.js';

/** Rises only if a key goes, or changes its meaning. */
const FORMAT = 1;

type FlagValue = string | number | boolean | readonly unknown[];

interface RunInput {
  /** As they were typed: a file, a formula, or the ids of studies. */
  readonly arguments: readonly string[];
  /** By their long names, without those that only say where results go. */
  readonly flags: Readonly<Record<string, FlagValue>>;
  readonly problem?: { readonly name: string; readonly text: string };
  /** In the order in which they were applied to the problem. Each value is YAML. */
  readonly overrides: readonly { readonly path: string; readonly value: string }[];
  /** Every file that was read, by the name that the command or the problem gave it. */
  readonly files: readonly {
    readonly name: string;
    readonly size: number;
    readonly sha256: string;
  }[];
}

export interface RunRecord {
  readonly format: number;
  /** Of cutfem. */
  readonly version: string;
  readonly command: string;
  readonly input: RunInput;
}

export interface Run extends Partial<Omit<RunInput, 'files'>> {
  readonly version: string;
  readonly command: string;
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

/** The host supplies the hash, in hexadecimal. */
export function recordOf(run: Run, sha256: (bytes: Uint8Array) => string): RunRecord {
  const { version, command, flags = {}, problem, overrides = [] } = run;
  const files = Array.from(run.files ?? [], ([name, bytes]) => ({
    name,
    size: bytes.length,
    sha256: sha256(bytes),
  }));
  const input = { arguments: run.arguments ?? [], flags, problem, overrides, files };
  return { format: FORMAT, version, command, input };
}

/** The text of `result.json`. In a list of results, each has the record. */
export function resultJson(result: object, record: RunRecord): string {
  const recorded = (own: object): object => ({ ...own, ...record });
  const value = Array.isArray(result) ? result.map(recorded) : recorded(result);
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function recordSection({ version, command, input }: RunRecord): Section {
  const { flags, problem, overrides, files } = input;
  const facts: Facts = [
    ['version', `cutfem ${version}`],
    ['command', [command, ...input.arguments].join(' ')],
    ...Object.entries(flags).map(([name, value]) => [`--${name}`, String(value)] as const),
  ];
  const listing: Block[] = problem
    ? [{ kind: 'listing', caption: problem.name, text: problem.text }]
    : [];
  const fileRows = files.map(({ name, size, sha256 }) => ({
    name,
    bytes: size,
    'SHA-256': sha256,
  }));
  return {
    title: 'Input',
    blocks: [
      { kind: 'facts', facts },
      ...listing,
      ...table({ caption: 'Overrides, in order', rows: overrides }),
      ...table({ caption: 'Files', rows: fileRows }),
    ],
  };
}
