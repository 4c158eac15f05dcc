// Results go to standard output, and all else to standard error.

import { type Facts, throttled } from '@cutfem/reports/summaries';

const QUIET_MS = 1000;

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

/** Prints a line of progress a second. A job that is known to be long prints each new stage too. */
export function progress(isLong = false): (message: string) => void {
  const start = performance.now();
  const print = (message: string): void =>
    console.error(`[${((performance.now() - start) / 1000).toFixed(1)} s] ${message}`);
  return throttled(print, QUIET_MS, isLong);
}

/** Labels and values in two columns. */
export function labelled(lines: Facts): string {
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join('\n');
}

/** A paragraph in lines of at most 80 characters. */
export function wrapped(text: string, indent = ''): string {
  const lines = text.match(new RegExp(`\\S.{0,${79 - indent.length}}(?=\\s|$)|\\S+`, 'gu')) ?? [];
  return lines.map((line) => indent + line).join('\n');
}
