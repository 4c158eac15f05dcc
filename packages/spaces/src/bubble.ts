import { InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import type { ReferenceCell } from '@cutfem/quadrature';
import type { ScalarBasis } from './basis.js';
import { Combinations } from './combination.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { lagrange, Space, type SpaceOptions } from './space.js';

/** Nodal at the vertices and the centre, where the bubble, the product of the hats, is 1. */
function bubbleBasis(reference: ReferenceCell): ScalarBasis {
  const { dim, vertices, centre } = reference;
  const base = new LagrangeBasis(reference, dim + 1);
  const hats = base.nodes.map(([a, b, c]) => [1 - a - b - c, a, b, c].slice(0, dim + 1));
  const bubble = hats.map((own) => own.reduce((product, hat) => product * hat * (dim + 1), 1));
  const linear = vertices.flatMap((_, v) => hats.map((own, m) => own[v] - bubble[m] / (dim + 1)));
  const weights = [...linear, ...bubble];
  const functions = new Combinations(dim + 2, base, () => weights);
  return {
    size: functions.size,
    degree: base.degree,
    nodes: [...vertices, centre],
    tabulator: (...args) => functions.tabulator(...args),
  };
}

/** Continuous P1 with a bubble in each triangle or tetrahedron: the velocity of the MINI element. */
export function linearWithBubbles(where: Domain | CellSet, options: SpaceOptions = {}): Space {
  const linear = lagrange(where, 1, { components: options.components });
  const { set, domain, components } = linear;
  if (!domain.mesh.reference.simplex) throw new InputError('Bubbles need a simplicial mesh.');
  const basis = bubbleBasis(domain.mesh.reference);
  const elementToNodes = new Int32Array(domain.elementCount * basis.size).fill(-1);
  let { nodeCount } = linear;
  for (const element of set.elements)
    elementToNodes.set([...linear.nodesOf(element), nodeCount++], element * basis.size);
  return new Space(set, basis, 'continuous', components, { nodeCount, elementToNodes });
}
