import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import type { ReferenceCell } from '@cutfem/quadrature';
import type { ScalarBasis } from './basis.js';
import { Combinations } from './combination.js';
import { lagrange } from './lagrange.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { Space, type SpaceOptions } from './space.js';

/** The Lagrange function with these barycentric indices, which sum to its degree, at a point. */
function lagrangeAt(indices: readonly number[], hats: readonly number[], degree: number): number {
  let product = 1;
  for (const [v, index] of indices.entries())
    for (let k = 0; k < index; k++) product *= (degree * hats[v] - k) / (k + 1);
  return product;
}

/** Nodal at the Lagrange nodes and the centre, where the bubble, the product of the hats, is 1. */
function bubbleBasis(reference: ReferenceCell, degree: number): ScalarBasis {
  const { dim, centre } = reference;
  const barycentric = ([a, b, c]: readonly number[], total: number): number[] =>
    [total - a - b - c, a, b, c].slice(0, dim + 1);
  const plain = new LagrangeBasis(reference, degree);
  const base = new LagrangeBasis(reference, dim + 1);
  const hats = base.nodes.map((node) => barycentric(node, 1));
  const bubble = hats.map((own) => own.reduce((product, hat) => product * hat * (dim + 1), 1));
  const others = plain.indices.flatMap((index) => {
    const at = (point: number[]): number => lagrangeAt(barycentric(index, degree), point, degree);
    return hats.map((own, m) => at(own) - bubble[m] * at(barycentric(centre, 1)));
  });
  const weights = [...others, ...bubble];
  const functions = new Combinations(plain.size + 1, base, () => weights);
  return {
    size: functions.size,
    degree: base.degree,
    nodes: [...plain.nodes, centre],
    tabulator: (...args) => functions.tabulator(...args),
  };
}

function withBubbles(where: Domain | CellSet, degree: number, options: SpaceOptions): Space {
  const plain = lagrange(where, degree, { components: options.components });
  const { set, domain, components } = plain;
  if (!domain.mesh.reference.simplex) throw new InputError('Bubbles need a simplicial mesh.');
  const basis = bubbleBasis(domain.mesh.reference, degree);
  const elementToNodes = new Int32Array(domain.elementCount * basis.size).fill(-1);
  let { nodeCount } = plain;
  for (const element of set.elements)
    elementToNodes.set([...plain.nodesOf(element), nodeCount++], element * basis.size);
  return new Space(set, basis, 'continuous', components, { nodeCount, elementToNodes });
}

/** Continuous P1 with a bubble in each triangle or tetrahedron: the velocity of the MINI element. */
export function linearWithBubbles(where: Domain | CellSet, options: SpaceOptions = {}): Space {
  checkOptions('linearWithBubbles', options, ['components']);
  return withBubbles(where, 1, options);
}

/**
 * Continuous P2 with a bubble in each triangle or tetrahedron. On triangles it is Crouzeix and
 * Raviart's velocity, for a discontinuous P1 pressure.
 */
export function quadraticWithBubbles(where: Domain | CellSet, options: SpaceOptions = {}): Space {
  checkOptions('quadraticWithBubbles', options, ['components']);
  return withBubbles(where, 2, options);
}
