// What a problem file can name: the built-in equations, methods, families, shapes and analyses, and
// those of any plugins. Nothing is registered globally, so two files may be read with different
// plugins.

import { checkOptions, InputError } from '@cutfem/expressions';
import { type EquationPlugin, equationsWith } from '@cutfem/forms';
import { FAMILIES, type Family, type SpaceMaker } from '@cutfem/spaces';
import type { Analysis } from '../analyses/analysis.js';
import * as analyses from '../analyses/registry.js';
import { customEquation } from './equations/custom.js';
import { readerOf } from './equations/defined.js';
import type { EquationReader } from './equations/equation.js';
import { geometryKey, type ShapeKind, type ShapeKinds } from './geometry/shape.js';

/** What another package adds to problem files. The command's `--plugin` takes a module whose default export is one. */
export interface Plugin extends EquationPlugin {
  /** Further values of `space.family`. */
  readonly families?: Readonly<Record<string, SpaceMaker>>;
  /** Further keys of `geometry`. */
  readonly shapes?: Readonly<Record<string, ShapeKind>>;
  /** Further analyses. A file chooses one by having any of its keys. */
  readonly analyses?: readonly Analysis[];
}

/** Merges records. A name that is `taken`, or that occurs twice, is an error. */
export function joined<T>(
  what: string,
  taken: readonly string[],
  records: readonly (Readonly<Record<string, T>> | undefined)[],
): Record<string, T> {
  const entries = records.flatMap((record) => Object.entries(record ?? {}));
  const names = [...taken, ...entries.map(([name]) => name)];
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice)
    throw new InputError(
      `The ${what} "${twice}" is defined twice. Give the plugin's another name.`,
    );
  return Object.fromEntries(entries);
}

export class Catalogue {
  readonly equations: readonly EquationReader[];
  readonly families: Readonly<Record<string, Family>>;
  readonly shapes: ShapeKinds;
  readonly analyses: readonly Analysis[];

  constructor(plugins: readonly Plugin[] = []) {
    for (const plugin of plugins)
      checkOptions('a plugin', plugin, ['equations', 'methods', 'families', 'shapes', 'analyses']);
    const defined = equationsWith(plugins);
    this.equations = [...defined.map((equation) => readerOf(equation, defined)), customEquation];
    // The built-in families are kept as names, since some methods test for a family by its name.
    const named = Object.fromEntries(Object.keys(FAMILIES).map((name) => [name, name as Family]));
    this.families = joined<Family>(
      'family',
      [],
      [named, ...plugins.map(({ families }) => families)],
    );
    this.shapes = joined(
      'shape',
      Object.keys(geometryKey({}).keys),
      plugins.map(({ shapes }) => shapes),
    );
    this.analyses = [
      ...Object.values(analyses),
      ...plugins.flatMap((plugin) => plugin.analyses ?? []),
    ];
  }
}
