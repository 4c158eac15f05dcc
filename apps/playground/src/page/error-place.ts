import type { Fault } from '../protocol.js';

/** Where in a problem's text an error lies, by offsets, and its message without the file's name. */
export interface ErrorPlace {
  readonly from: number;
  readonly to: number;
  readonly line: number;
  readonly message: string;
}

/** The word at fault in a formula, or else the whole line. */
export function placeOf(fault: Fault, text: string): ErrorPlace {
  const { message, formula } = fault;
  const lines = text.split('\n');
  const line = Math.min(fault.line, lines.length);
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const own = lines[line - 1];
  const at = formula ? own.lastIndexOf(formula.text) : -1;
  if (!formula || at < 0)
    return { from: start + Math.max(own.search(/\S/), 0), to: start + own.length, line, message };
  const column = at + Math.min(formula.position, formula.text.length - 1);
  const length = /^[\p{L}\p{N}_.]+/u.exec(own.slice(column))?.[0].length ?? 1;
  return { from: start + column, to: start + column + length, line, message };
}
