/** The input is at fault: a formula, an option, a file. The message names the cause. */
export class InputError extends Error {
  /** `InputError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'InputError';
}

/** The input was understood, but no trustworthy answer was reached. */
export class SolveError extends Error {
  /** `SolveError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'SolveError';
}

/** A fault in a formula. The message ends with the formula and a caret under the fault. */
export class FormulaError extends InputError {
  /** `FormulaError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'FormulaError';

  /** @internal */
  constructor(
    /** The message, without the formula and the caret. */
    readonly reason: string,
    /** The text of the formula. */
    readonly formula: string,
    /** Offset of the offending character in the formula. */
    readonly position: number,
  ) {
    super(`${reason}\n${excerpt(formula, position)}`);
  }
}

function excerpt(formula: string, position: number): string {
  const start = Math.max(0, position - 60);
  const lead = start > 0 ? '…' : '';
  const tail = formula.length > position + 30 ? '…' : '';
  const shown = formula.slice(start, position + 30).replace(/\s/g, ' ');
  return `  ${lead}${shown}${tail}\n  ${' '.repeat(lead.length + position - start)}^`;
}

/** Edit distance in which swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 1; j <= b.length; j++) rows[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i][j] = Math.min(replace, rows[i - 1][j] + 1, rows[i][j - 1] + 1);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        rows[i][j] = Math.min(rows[i][j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** ` Did you mean "…"?` for the nearest known name, or nothing when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance && distance < Math.max(name.length, candidate.length)) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best === '' ? '' : ` Did you mean "${best}"?`;
}

/** A point as it is written in messages. */
export function formatPoint(point: ArrayLike<number>, dim: number = point.length): string {
  const coordinates = Array.from(point).slice(0, dim);
  return `(${coordinates.map((x) => Number(x.toPrecision(6))).join(', ')})`;
}
