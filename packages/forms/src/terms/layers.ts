// A layer of material that is far thinner than a cell. At t cells thick, a slope across it has t² times
// the energy of a jump at its faces, and below about 1e-7 that is lost in rounding. So the slope is
// held by a faint stiffness on the whole cell, and the layer's resistance moves to its faces, as an
// imperfect contact. The field within the layer is then its value at the middle.

import { bind, cellIntegrals, cellMeans, type Value } from '@cutfem/assembly';
import { CellData, type CellSet, type Domain, type Measure } from '@cutfem/meshes';
import type { Layers } from '../equations/problem.js';
import { groupsOf } from './cells.js';

/** In cells. A layer that is anywhere thinner than this is a contact, as far as it stays below the second. */
const [THIN, THICK] = [5e-5, 1e-2];
/** A layer whose conductance across itself is this many times its neighbour's has no jump to speak of. */
const TRANSPARENT = 100;
/** Of the stiffness that ties a layer to its neighbours. */
const LEAST_SUPPORT = 1e-7;

/** The elements with an interface, on parts that are less than `limit` cells thick. */
export function thinAtInterface(domain: Domain, limit: number): CellSet {
  const { values } = domain.thickness;
  const sides = domain.hasInterface ? domain.interface.definition.elements : [];
  const members = new Set(sides.flatMap((side) => [...side].filter((own) => values[own] < limit)));
  return domain.active.filter((element) => members.has(element), 'the thin layers');
}

/** By element of `cells`, the mean over its interface of the lesser of a value's two sides. */
export function weakerSide(cells: CellSet, value: Value): CellData {
  return cellMeans(cells.domain.interface.touching(cells), 'min(minus(own), plus(own))', {
    own: value,
  });
}

/**
 * By element, how far the interface is from flat, times its area. It is θ²/6 for a normal that turns
 * through a small angle θ.
 */
function bendsOf(surface: Measure, areas: Float64Array): Float64Array {
  const bends = areas.slice();
  for (let i = 0; i < surface.domain.dim; i++) {
    for (let j = 0; j < surface.domain.dim; j++) {
      const { values } = cellIntegrals(surface, `2*n[${i}]*n[${j}]`);
      for (const [element, value] of values.entries())
        bends[element] -= value ** 2 / areas[element] || 0;
    }
  }
  return bends;
}

/** The layers of a domain, if it has any, for an equation with this stiffness by element. */
export function layersOf(domain: Domain, stiffness: Value): Layers | undefined {
  const thin = thinAtInterface(domain, THICK);
  if (thin.elements.length === 0) return undefined;
  const { thickness } = domain;
  const surface = domain.interface.touching(thin);
  // Each side is given half of the area.
  const areas = cellIntegrals(surface, 2).values;
  const [depths, shares, own] = [1, '1/h', stiffness].map((value) =>
    cellIntegrals(domain.interior.on(thin), value).values.map(
      (sum, element) => sum / areas[element] || 0,
    ),
  );
  // A layer must lean on a far thicker neighbour, or its support would stiffen them both in bending.
  const leaning = (layer: string, other: string): string =>
    `if(${layer}(t) < ${THICK}*${other}(t)^2, min(${layer}(k/t), ${other}(k*t)), 0)`;
  const ties = cellMeans(surface, `${leaning('minus', 'plus')} + ${leaning('plus', 'minus')}`, {
    t: thickness,
    k: stiffness,
  }).values;
  const candidates = thin.elements.filter(
    (element) =>
      ties[element] > 0 && shares[element] > 0 && shares[element] < 4 * thickness.values[element],
  );
  const bends = bendsOf(surface, areas);

  // Cells share their slopes, so a whole stretch of layer is treated alike. No polynomial follows the
  // slope across a curved layer either, which matters if the layer resists.
  const isContact = (group: readonly number[]): boolean => {
    const sum = (valueAt: (element: number) => number): number =>
      group.reduce((all, element) => all + valueAt(element), 0);
    const isCurved = sum((e) => bends[e]) > 3 * sum((e) => areas[e] * thickness.values[e]);
    const resists = (e: number): boolean =>
      own[e] / depths[e] / thickness.values[e] < TRANSPARENT * ties[e];
    return group.some((e) => thickness.values[e] < THIN || (isCurved && resists(e)));
  };
  const members = new Set(groupsOf(domain, candidates).filter(isContact).flat());
  if (members.size === 0) return undefined;
  const byElement = (valueAt: (element: number) => number): CellData =>
    new CellData(
      domain,
      areas.map((_, element) => (members.has(element) ? valueAt(element) : 0)),
    );
  return {
    // Where a contact ends, support would hold the next cell's slope too, and so make a leak.
    cells: thin.filter(
      (e) =>
        members.has(e) &&
        (thickness.values[e] < THIN || domain.allNeighbours(e).every((next) => members.has(next))),
    ),
    depth: byElement((e) => depths[e]),
    // Too much support would stiffen the layer along itself, and too little would leave its slope some compliance.
    support: byElement((e) => ties[e] * Math.max(LEAST_SUPPORT, thickness.values[e])),
  };
}

/** The resistance between a layer's face and its middle, less what its slope still gives. `compliance` is the inverse of its stiffness. */
export function faceResistance({ depth, support }: Layers, compliance: Value): Value {
  return bind('minus(own) + plus(own)', {
    own: 'if(depth > 0, depth*c*support*c/(support*c + 2*depth/h), 0)',
    c: compliance,
    depth,
    support,
  });
}
