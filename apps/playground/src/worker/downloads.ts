// An outcome as the files that `--out` would write.

import { reportFiles } from '@cutfem/reports';
import { type RunRecord, recordOf, resultJson } from '@cutfem/reports/summaries';
// The browser's own hash is missing on sites without HTTPS.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { strToU8, type Zippable, zipSync } from 'fflate';
import { baseName } from '../names.js';
import type { Outcome } from './outcome.js';

function recordFor({ run }: Outcome, version: string): RunRecord {
  return recordOf({ ...run, version }, (bytes) => bytesToHex(sha256(bytes)));
}

export async function reportPage(outcome: Outcome, version: string): Promise<Blob> {
  const { value } = await reportFiles(outcome.report, recordFor(outcome, version)).next();
  return new Blob([value[1]], { type: 'text/html' });
}

/** The problem and the files that it names are in the folder `input`. */
export async function archive(outcome: Outcome, version: string): Promise<Blob> {
  const record = recordFor(outcome, version);
  const entries: Zippable = { 'result.json': strToU8(resultJson(outcome.result, record)) };
  for (const files of [reportFiles(outcome.report, record), outcome.fieldFiles?.() ?? []]) {
    for await (const [path, content] of files)
      entries[path] = typeof content === 'string' ? strToU8(content) : content;
  }
  for (const [name, bytes] of outcome.run.files ?? []) entries[`input/${baseName(name)}`] = bytes;
  const bytes = zipSync(entries, { level: 1 }) as Uint8Array<ArrayBuffer>;
  return new Blob([bytes], { type: 'application/zip' });
}
