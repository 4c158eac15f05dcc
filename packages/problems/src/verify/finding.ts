/** The outcome of one part of an audit. */
export interface Finding {
  /** What was examined. */
  readonly name: 'consistency' | 'orders' | 'coercivity' | 'conditioning' | 'robustness';
  /** A `note` is no fault, but worth knowing. `unchecked` says that this part does not apply, or could not tell. */
  readonly status: 'passed' | 'note' | 'fault' | 'unchecked';
  /** In plain words: what was found, and for a fault the likely mend. */
  readonly message: string;
}

export function brief(value: number): string {
  if (!Number.isFinite(value)) return 'infinite';
  const rounded = Number(value.toPrecision(2));
  return rounded >= 0.01 && rounded < 1e4 ? String(rounded) : rounded.toExponential();
}
