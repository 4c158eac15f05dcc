import { expectScalar } from '@cutfem/expressions';
import { checkLevelSet, LevelSet } from '@cutfem/geometry';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import type { Formulas } from '../formulas.js';

export function readLevelSet(source: Entry, dim: number, formulas: Formulas): LevelSet {
  const graph = formulas.graph(source, dim);
  const expression = about(source, source, () => checkLevelSet(expectScalar(graph, 'a level set')));
  return new LevelSet(() => expression);
}
