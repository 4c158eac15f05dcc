/** The outcome of one check of an audit. */
export interface Finding {
  /** What was examined. */
  readonly name: 'consistency' | 'orders' | 'coercivity' | 'conditioning' | 'robustness';
  /**
   * A `note` is not a fault, but is worth knowing. `unchecked` means that the check does not apply,
   * or was inconclusive.
   */
  readonly status: 'passed' | 'note' | 'fault' | 'unchecked';
  /** What was found, and for a fault the likely remedy. */
  readonly message: string;
}

/** A function that makes the findings of one check. */
export function findingMaker(
  name: Finding['name'],
): (status: Finding['status'], message: string) => Finding {
  return (status, message) => ({ name, status, message });
}

/** A number to two significant digits, for a message. */
export function brief(value: number): string {
  if (!Number.isFinite(value)) return 'infinite';
  const rounded = Number(value.toPrecision(2));
  return rounded >= 0.01 && rounded < 1e4 ? String(rounded) : rounded.toExponential();
}
