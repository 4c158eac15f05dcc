// Where a command's results go: to the terminal and to the folder of `--out`, with the record of the run.

import { createRequire } from 'node:module';
import type { Report, ResultFile } from '@cutfem/reports';
import { type Run, type RunRecord, recordOf, resultJson } from '@cutfem/reports/summaries';
import { Inputs } from './inputs.js';
import { OutputFolder } from './output-folder.js';
import { version } from './version.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
}

/** These say where results go and not what they are, or are recorded as overrides. */
const UNRECORDED = ['json', 'out', 'shard', 'resume', 'set', 'adapt'];

export interface Source extends Pick<Run, 'problem' | 'overrides'> {
  readonly inputs: Inputs;
}

function sha256(bytes: Uint8Array): string {
  // Most runs hash nothing, and need not wait for this module.
  const { createHash } = createRequire(import.meta.url)('node:crypto');
  return createHash('sha256').update(bytes).digest('hex');
}

function longFlags(flags: OutputFlags): Run['flags'] {
  const given = Object.entries(flags).filter(
    ([name, value]) => value !== undefined && !UNRECORDED.includes(name),
  );
  const hyphenated = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase();
  return Object.fromEntries(given.map(([name, value]) => [hyphenated(name), value]));
}

export class Results {
  readonly folder: OutputFolder | undefined;
  private knownRecord?: RunRecord;

  /** To be made once the input is read, and before the work. */
  constructor(
    private readonly command: string,
    private readonly args: readonly string[],
    private readonly flags: OutputFlags,
    private readonly source: Source = { inputs: new Inputs() },
  ) {
    this.folder =
      flags.out === undefined ? undefined : new OutputFolder(flags.out, source.inputs.paths);
  }

  private get record(): RunRecord {
    const { command, args, flags } = this;
    const { inputs, problem, overrides } = this.source;
    const input = {
      arguments: args,
      flags: longFlags(flags),
      problem,
      overrides,
      files: inputs.files,
    };
    this.knownRecord ??= recordOf({ version: version(), command, ...input }, sha256);
    return this.knownRecord;
  }

  /** Prints a result, as JSON or as its summary. */
  print(result: object, summary: string): void {
    process.stdout.write(this.flags.json ? resultJson(result, this.record) : `${summary}\n`);
  }

  /** Prints a result, and writes it as `result.json`. */
  publish(result: object, summary: string): void {
    this.print(result, summary);
    this.folder?.write('result.json', resultJson(result, this.record));
  }

  async write(files: AsyncIterable<ResultFile>): Promise<void> {
    for await (const [path, content] of files) this.folder?.write(path, content);
  }

  async writeReport(report: Report): Promise<void> {
    if (!this.folder) return;
    const { reportFiles } = await import('@cutfem/reports');
    await this.write(reportFiles(report, this.record));
  }

  announce(): void {
    this.folder?.announce(this.flags.json ? console.error : console.log);
  }
}
