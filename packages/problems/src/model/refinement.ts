// The key `mesh.refine`.

import type { Formula } from '@cutfem/assembly';
import { key } from '@cutfem/forms';
import type { Domain, Mesh } from '@cutfem/meshes';
import { Cell } from '@cutfem/quadrature';
import type { Entry } from '../file/entry.js';
import { WHERE } from './equations/parts.js';
import type { Formulas } from './formulas.js';

const PLACE = key.mapping('A place with smaller cells', {
  where: key.required(WHERE, 'x > 0.9'),
  size: key.number('The longest edge that a cell there may have', { example: '0.01' }),
});

export const REFINE = key.list(
  'Places where the cells are halved until they are small enough',
  PLACE,
);

export interface Refinement {
  readonly entry: Entry;
  readonly where: Formula;
  readonly size: number;
}

export function readRefinements(
  list: Entry | undefined,
  formulas: Formulas,
  dim: number,
): Refinement[] {
  return (list?.list('a list, with "- " before each entry') ?? []).map((entry) => {
    const { where, size } = entry.read(PLACE);
    return { entry, where: formulas.condition(where, dim), size: formulas.number(size) };
  });
}

/**
 * A domain whose cells are halved as often as those of another mesh at the same place. A finer grid
 * is then finer everywhere, also round a refined place, as an order of convergence needs.
 */
export function withLevelsOf(model: Mesh, domain: Domain): Domain {
  const { tree } = model;
  if (!tree) return domain;
  const cell = new Cell(model.reference);
  const isCoarse = (element: number): boolean => {
    domain.load(element, cell);
    const level = domain.mesh.tree?.levelOf(domain.cellOf(element)) ?? 0;
    return model.cellsNear(cell.centre, 0.49 * cell.size).some((own) => tree.levelOf(own) > level);
  };
  const refined = domain.refined(domain.active.filter(isCoarse));
  return refined === domain ? domain : withLevelsOf(model, refined);
}
