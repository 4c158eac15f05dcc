/** Where in a problem's text an error lies, by offsets, and its message without the file's name. */
export interface ErrorPlace {
  readonly from: number;
  readonly to: number;
  readonly line: number;
  readonly message: string;
}

/** A message begins with `name:line:`, and one about a formula ends with the formula and a caret. */
export function placeOf(error: string, name: string, text: string): ErrorPlace | undefined {
  const found = error.startsWith(name) && /^:(\d+): (.*)$/s.exec(error.slice(name.length));
  if (!found) return undefined;
  const lines = text.split('\n');
  const [line, message] = [Math.min(Number(found[1]), lines.length), found[2]];
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const own = lines[line - 1];
  const [, formula, indent] = /\n {2}(.*)\n {2}( *)\^$/.exec(message) ?? [];
  const at = formula ? own.lastIndexOf(formula) : -1;
  if (at < 0)
    return { from: start + Math.max(own.search(/\S/), 0), to: start + own.length, line, message };
  const column = at + Math.min(indent.length, formula.length - 1);
  const length = /^[\p{L}\p{N}_.]+/u.exec(own.slice(column))?.[0].length ?? 1;
  return { from: start + column, to: start + column + length, line, message };
}
