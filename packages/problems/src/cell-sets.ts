import type { CellSet, Domain } from '@cutfem/meshes';
import type { Entry } from './file/entry.js';

/** The value of an `on` key. */
export type CellSetName = 'active' | 'cut' | 'uncut';

export function readCellSet(entry: Entry | undefined): CellSetName {
  return entry?.choice(['active', 'cut', 'uncut']) ?? 'active';
}

export function cellSet(domain: Domain, name: CellSetName): CellSet {
  return { active: domain.active, cut: domain.cutCells, uncut: domain.uncutCells }[name];
}
