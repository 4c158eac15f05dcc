// Multipliers on a crack. They live on the elements of its side `minus`, and have no dependent functions.

import { InputError } from '@cutfem/expressions';
import { space as vectors } from '@cutfem/geometry';
import type { CellSet, Cracks } from '@cutfem/meshes';
import { Cell, mapPoint, type Vector } from '@cutfem/quadrature';
import type { ScalarBasis } from './basis.js';
import { Combinations } from './combination.js';
import { lagrange } from './lagrange.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { Space } from './space.js';

const { dot, minus } = vectors;

/** The hats at the points where a polyline enters and leaves each element. Within one they are linear along the chord. */
function hatsAlong(cracks: Cracks, index: number, set: CellSet): Space {
  const { domain } = set;
  const { reference } = domain.mesh;
  const chords = cracks.chordsOf(index);
  const elementToNodes = new Int32Array(2 * domain.elementCount).fill(-1);
  for (const [element, { nodes }] of chords) elementToNodes.set(nodes, 2 * element);
  const endsOf = (element: number): readonly Vector[] => chords.get(element)?.ends ?? [];
  const linear = new LagrangeBasis(reference, 1);
  const functions = new Combinations(2, linear, (element, { frame }) => {
    const [start, end] = endsOf(element);
    const chord = minus(end, start);
    const rising = linear.nodes.map(
      (t) => dot(minus(mapPoint(frame, t), start), chord) / dot(chord, chord),
    );
    return [...rising.map((share) => 1 - share), ...rising];
  });
  const cell = new Cell(reference);
  const basis: ScalarBasis = {
    size: 2,
    degree: 1,
    nodes: [reference.centre, reference.centre],
    variantOf: (element) => element,
    anchorsOf(element) {
      domain.load(element, cell);
      return endsOf(element).map((end) => cell.pullBack(end));
    },
    tabulator(...args) {
      const inner = functions.tabulator(...args);
      // Translates of a cell do not share these functions.
      return { tabulate: (element, own, _, ...rest) => inner.tabulate(element, own, -1, ...rest) };
    },
  };
  const nodeCount = elementToNodes.reduce((most, node) => Math.max(most, node + 1), 0);
  return new Space(set, basis, 'discontinuous', 1, { nodeCount, elementToNodes });
}

/**
 * Multipliers on the crack at `index` in `domain.cracks`. Degree 0 is a constant in each cell, and
 * degree 1, in 2D, is continuous and linear in each. They live on the side `minus`.
 */
export function crackSpace(cracks: Cracks, index: number, degree: number): Space {
  const faces = cracks.facesOf(index);
  const set = faces.support();
  if (degree === 0) return lagrange(set, 0);
  if (degree === 1 && faces.domain.dim === 2) return hatsAlong(cracks, index, set);
  throw new InputError(`A multiplier on a crack has degree 0, or 1 in 2D, and not ${degree}.`);
}
