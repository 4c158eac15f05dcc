import type { Row } from '../data.js';
import { type Note, note } from '../report/model.js';

export interface CheckResult {
  readonly name: string;
  readonly expected: string;
  readonly measured: number | string | boolean | null;
  readonly passed: boolean;
}

/** The digits with which a check's measurement is shown. */
export const CHECK_DIGITS = 4;

export function checkRows(checks: readonly CheckResult[]): Row[] {
  return checks.map(({ name, expected, measured, passed }) => ({
    check: name,
    expected,
    measured: typeof measured === 'number' ? measured : String(measured),
    result: passed ? 'passed' : 'FAILED',
  }));
}

/** How many of some checks or studies passed. */
export function tally(items: readonly { readonly passed: boolean }[], plural: string): string {
  return `${items.filter(({ passed }) => passed).length} of ${items.length} ${plural} passed.`;
}

export function tallyNote(items: readonly { readonly passed: boolean }[], plural: string): Note {
  return note(items.every(({ passed }) => passed) ? 'passed' : 'failed', tally(items, plural));
}
