import { InputError, suggestion } from '@cutfem/expressions';
import type { Study } from './runner.js';

/**
 * The studies named by ids or by prefixes of ids, each once and in the order of `all`. A whole id
 * selects that study alone, even when it begins other ids. No names select every study.
 */
export function selectStudies(all: readonly Study[], idsOrPrefixes: readonly string[]): Study[] {
  if (idsOrPrefixes.length === 0) return [...all];
  const chosen = new Set(idsOrPrefixes.flatMap((name) => matching(all, name)));
  return all.filter((study) => chosen.has(study));
}

function matching(all: readonly Study[], name: string): Study[] {
  const exact = all.filter(({ id }) => id === name);
  const found = exact.length > 0 ? exact : all.filter(({ id }) => id.startsWith(name));
  if (found.length > 0) return found;

  const ids = all.map(({ id }) => id);
  const groups = [...new Set(ids.map((id) => id.split('/')[0]))];
  const containing = ids.find((id) => id.includes(name));
  const hint =
    suggestion(name, [...groups, ...ids]) ||
    (containing && ` Did you mean "${containing}"?`) ||
    (groups.length > 0 ? ` Ids begin with: ${groups.join(', ')}.` : '');
  throw new InputError(`No study has an id that begins with "${name}".${hint}`);
}
