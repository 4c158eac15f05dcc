// The data of a form that can change after it is built: parameters, the coefficients of fields,
// numbers per cell, and whatever a callback reads.

import { FormulaError, namesIn, type Scalar, variablesOf } from '@cutfem/expressions';
import { CellData } from '@cutfem/meshes';
import { Parameter } from './parameter.js';
import { type Data, Formula, isField } from './scope.js';
import { type Callback, CallbackValue, CellValue, Jet, ParameterValue } from './symbols.js';

/** An array that its owner may overwrite, or a callback. */
export type Source = Float64Array | Callback;

/** What some graphs read. */
export function sourcesOf(formulas: readonly Scalar[]): Source[] {
  const found = variablesOf(formulas).flatMap((input): Source[] => {
    if (input instanceof ParameterValue) return [input.parameter.values];
    if (input instanceof CallbackValue) return [input.callback];
    if (input instanceof CellValue && input.source instanceof CellData)
      return [input.source.values];
    return input instanceof Jet && input.field.coefficients ? [input.field.coefficients] : [];
  });
  return [...new Set(found)];
}

/** The names in a text. An option may be a plain word that is no formula, and then has none. */
function namesOf(text: string): Iterable<string> {
  try {
    return namesIn(text);
  } catch (error) {
    if (error instanceof FormulaError) return [];
    throw error;
  }
}

/**
 * What a value reads, through any lists, plain objects of options, and formulas that name `data`.
 * It needs no domain.
 */
export function sourcesIn(value: unknown, data: Data = {}): Source[] {
  const found = new Set<Source>();
  const visited = new Map<Data, Set<unknown>>();
  const visit = (own: unknown, names: Data): void => {
    const seen = visited.get(names) ?? new Set();
    if (seen.has(own)) return;
    visited.set(names, seen.add(own));
    if (own instanceof Parameter || own instanceof CellData) found.add(own.values);
    else if (typeof own === 'function') found.add(own as Callback);
    else if (isField(own)) found.add(own.coefficients);
    else if (own instanceof Formula) visit(own.text, own.data);
    else if (typeof own === 'string') {
      for (const name of namesOf(own)) if (Object.hasOwn(names, name)) visit(names[name], names);
    } else if (Array.isArray(own) || own?.constructor === Object) {
      for (const item of Object.values(own)) visit(item, names);
    }
  };
  visit(value, data);
  return [...found];
}

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Counts the changes of some sources, by comparing each with a copy. A callback always counts as changed. */
export class Watch {
  private readonly entries = new Map<Source, { copy?: Float64Array; changes: number }>();

  constructor(sources: Iterable<Source>) {
    for (const source of sources) {
      const copy = typeof source === 'function' ? undefined : source.slice();
      this.entries.set(source, { copy, changes: 0 });
    }
  }

  /** Compares every source with its copy, and counts those that have changed. */
  update(): void {
    for (const [source, entry] of this.entries) {
      if (entry.copy && areEqual(entry.copy, source as Float64Array)) continue;
      entry.copy?.set(source as Float64Array);
      entry.changes++;
    }
  }

  /**
   * A number that grows whenever `update` finds that one of these sources has changed. By default
   * it covers all of them.
   */
  versionOf(sources: Iterable<Source> = this.entries.keys()): number {
    let version = 0;
    for (const source of sources) version += this.entries.get(source)?.changes ?? 0;
    return version;
  }
}
