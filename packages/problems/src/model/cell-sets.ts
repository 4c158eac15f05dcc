import { key } from '@cutfem/forms';
import type { CellSet, Domain } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';

function sideOf(domain: Domain, side: number): CellSet {
  const name = `the cells on the ${side ? 'plus' : 'minus'} side of ${domain.interface.name}`;
  return domain.active.filter((element) => domain.sideOf(element) === side, name);
}

const SETS = {
  active: (domain: Domain): CellSet => domain.active,
  cut: (domain: Domain): CellSet => domain.cutCells,
  uncut: (domain: Domain): CellSet => domain.uncutCells,
  band: (domain: Domain): CellSet => domain.band(0),
  minus: (domain: Domain): CellSet => sideOf(domain, 0),
  plus: (domain: Domain): CellSet => sideOf(domain, 1),
  interface: (domain: Domain): CellSet => domain.interface.support(),
};

/** The value of an `on` key. */
export type CellSetName = keyof typeof SETS;

const CELL_SET_NAMES = Object.keys(SETS) as CellSetName[];

export const ON = key.choice('A set of cells', CELL_SET_NAMES, { default: 'active' });

export function readCellSet(entry: Entry | undefined): CellSetName {
  return entry?.choice(CELL_SET_NAMES) ?? 'active';
}

export function cellSet(domain: Domain, name: CellSetName): CellSet {
  return SETS[name](domain);
}
