// The units of a long run, each saved when it is done, so that the run can be shared out and resumed.

import { createHash } from 'node:crypto';
import { InputError } from '@cutfem/expressions';
import type { Shard } from './arguments.js';
import type { OutputFolder } from './output-folder.js';
import { version } from './version.js';

export interface SweepFlags {
  readonly shard?: Shard;
  readonly resume?: boolean;
}

export interface Unit {
  /** Unique, and fit for a path. */
  readonly name: string;
  /** All else that its result depends on. */
  readonly inputs: readonly (string | Uint8Array)[];
}

/** JSON has no NaN and no infinity. */
const replacer = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? { notFinite: String(value) } : value;
const reviver = (_: string, value: { notFinite?: string } | null): unknown =>
  value?.notFinite ? Number(value.notFinite) : value;

function fingerprintOf({ inputs }: Unit): string {
  const hash = createHash('sha256');
  for (const input of [version(), ...inputs]) hash.update(`${input.length}:`).update(input);
  return hash.digest('hex');
}

export class Sweep<Own extends Unit, Result> {
  /** Those of this shard. */
  readonly units: readonly Own[];
  readonly results = new Map<Own, Result>();

  constructor(
    all: readonly Own[],
    { shard, resume }: SweepFlags,
    private readonly folder: OutputFolder | undefined,
  ) {
    if ((shard || resume) && !folder)
      throw new InputError(
        `--${shard ? 'shard' : 'resume'} needs --out, the folder that holds the results.`,
      );
    this.units = all.filter((_, k) => !shard || k % shard.count === shard.index - 1);
    if (!resume) return;
    for (const unit of this.units) this.restore(unit);
    console.error(`${this.results.size} of ${this.units.length} are done already.`);
  }

  get pending(): Own[] {
    return this.units.filter((unit) => !this.results.has(unit));
  }

  record(unit: Own, result: Result): void {
    this.results.set(unit, result);
    const saved = JSON.stringify({ fingerprint: fingerprintOf(unit), result }, replacer);
    this.folder?.write(`done/${unit.name}.json`, saved, { isListed: false });
  }

  /** A result of other input, or of another version, is not done. */
  private restore(unit: Own): void {
    const text = this.folder?.read(`done/${unit.name}.json`);
    try {
      const { fingerprint, result } = JSON.parse(text ?? '{}', reviver);
      if (fingerprint === fingerprintOf(unit)) this.results.set(unit, result);
    } catch {
      console.error(`warning: The saved result of ${unit.name} is damaged, so it is run again.`);
    }
  }
}
