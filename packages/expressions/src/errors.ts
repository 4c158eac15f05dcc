/** What an {@link InputError} is about, so that a caller can point at it without reading the message. */
export interface InputErrorOptions {
  /**
   * The option or datum at fault, as a path of keys such as `boundary[0].dirichlet` or `mesh.cells`.
   * A problem file has the same keys, so its messages name the line.
   */
  readonly subject?: string;
  /** The message for a place where the subject is already named. Default: the message. */
  readonly brief?: string;
  /** The error that led to this one. */
  readonly cause?: unknown;
}

/** The input is at fault: a formula, an option, a file. The message names the cause. */
export class InputError extends Error {
  /** `InputError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'InputError';
  /** The option or datum at fault, such as `boundary[0].dirichlet`, if one is known. */
  readonly subject: string | undefined;
  /** The message for a place where the subject is already named. */
  readonly brief: string;

  /** The message is one or more whole sentences, with the likely mend. */
  constructor(message: string, { subject, brief = message, cause }: InputErrorOptions = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.subject = subject;
    this.brief = brief;
  }
}

/** An error about one key. `fault` continues a sentence that begins with that key. */
export function faultOf(subject: string, fault: string): InputError {
  return new InputError(`${subject} ${fault}`, { subject, brief: `This ${fault}` });
}

/**
 * Why a solver failed: its matrix is `singular`, or `indefinite` where it must be positive definite,
 * or an iteration stayed `unconverged`.
 */
export type SolveFailure = 'singular' | 'indefinite' | 'unconverged';

/** The input was understood, but no trustworthy answer was reached. */
export class SolveError extends Error {
  /** `SolveError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'SolveError';

  /** The message is one or more whole sentences, with the likely mend. */
  constructor(
    message: string,
    /** The kind of failure. Default `unconverged`. */
    readonly failure: SolveFailure = 'unconverged',
  ) {
    super(message);
  }
}

/** A fault in a formula. The message ends with the formula and a caret under the fault. */
export class FormulaError extends InputError {
  /** `FormulaError`, to tell it by where `instanceof` cannot, as across threads. */
  override name = 'FormulaError';

  /** @internal `owner` is the datum that the formula defines: its key, and how a sentence names it. */
  constructor(
    /** The fault, without the formula and the caret. */
    readonly reason: string,
    /** The text of the formula. */
    readonly formula: string,
    /** Offset of the offending character in the formula. */
    readonly position: number,
    owner?: { readonly subject: string; readonly label: string },
  ) {
    const brief = `${reason}\n${excerpt(formula, position)}`;
    super(owner ? `In ${owner.label}: ${brief}` : brief, { subject: owner?.subject, brief });
  }
}

function excerpt(formula: string, position: number): string {
  const start = Math.max(0, position - 60);
  const lead = start > 0 ? '…' : '';
  const tail = formula.length > position + 30 ? '…' : '';
  const shown = formula.slice(start, position + 30).replace(/\s/g, ' ');
  return `  ${lead}${shown}${tail}\n  ${' '.repeat(lead.length + position - start)}^`;
}

/** A point as it is written in messages. */
export function formatPoint(point: ArrayLike<number>, dim: number = point.length): string {
  const coordinates = Array.from(point).slice(0, dim);
  return `(${coordinates.map((x) => Number(x.toPrecision(6))).join(', ')})`;
}
