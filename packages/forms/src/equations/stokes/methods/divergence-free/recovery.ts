// On a cut cell, the discrete pressure approximates p times the cell's volume fraction. The
// recovery (5.12) of Burman, Hansbo and Larson replaces it by the pressure of the nearest uncut
// cell.

import { assemble, Field, integrate, type Recovery, weakForm } from '@cutfem/assembly';
import type { CellSet, Measure } from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import type { MacroCells } from './macro-cells.js';

/**
 * How much each coefficient of the multiplier changes when the pressure rises by 1. That is 1 for a
 * boundary pressure, and a component of the mean normal for a traction.
 */
function unitPressure(space: Space, surface: Measure): Float64Array {
  if (space.components === 1) return new Float64Array(space.size).fill(1);
  const loadOf = (vector: string): Float64Array => {
    const form = weakForm({ fields: { w: { space, test: 'm' } } });
    const ones = new Array<number>(space.components).fill(1);
    return assemble(form.add(surface, `dot(w - ${vector}, m)`, { data: { ones } })).rhs;
  };
  const sizes = loadOf('ones');
  return loadOf('n').map((total, i) => (sizes[i] > 0 ? total / sizes[i] : 0));
}

function nodesIn(space: Space, cells: CellSet): Set<number> {
  const own = cells.elements.filter((element) => space.set.has(element));
  return new Set(own.map((element) => space.nodesOf(element)[0]));
}

/**
 * Recovers the pressure on cut cells. It also gives the pressure zero mean on each enclosed piece,
 * and shifts the multiplier on `surface` to match.
 */
export function pressureRecovery(
  macros: MacroCells,
  pressures: Space,
  enclosed: readonly CellSet[],
  surface: Measure,
): Recovery {
  const { domain } = macros;
  const nodeOf = new Map<number, number>();
  for (const element of domain.active.elements)
    nodeOf.set(macros.of(element), pressures.nodesOf(element)[0]);
  const sources = new Int32Array(pressures.size);
  for (const [macro, node] of nodeOf)
    sources[node] = macros.isCut(macro) ? (nodeOf.get(macros.nearestUncut(macro)) as number) : node;

  return (raw) => {
    const values = Float64Array.from(sources, (node) => raw.p.coefficients[node]);
    const p = new Field(pressures, values, raw.p.nullModes);
    if (enclosed.length === 0) return { ...raw, p };
    const { space, coefficients } = raw.multiplier;
    const multiplier = new Field(space, coefficients.slice());
    const unit = unitPressure(space, surface);
    for (const piece of enclosed) {
      const region = domain.interior.on(piece);
      const [total, size] = ['p', '1'].map((own) => integrate(region, own, { p }, { order: 3 }));
      for (const node of nodesIn(pressures, piece)) values[node] -= total / size;
      for (const node of nodesIn(space, piece)) {
        for (let i = node * space.perNode; i < (node + 1) * space.perNode; i++)
          multiplier.coefficients[i] -= (unit[i] * total) / size;
      }
    }
    return { ...raw, p, multiplier };
  };
}
