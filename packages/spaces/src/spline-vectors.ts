// Buffa, de Falco and Sangalli, "IsoGeometric Analysis: Stable elements for the 2D Stokes equation".
// Each component along the grid has splines of its own, and Piola's map takes them to space.

import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import { AXES } from '@cutfem/quadrature';
import type { ScalarBasis, VectorBasis } from './basis.js';
import { bspline } from './bspline.js';
import { checkDegree, checkRegularity, MAX_DEGREE, Space, setAndComponents } from './space.js';

/** The options of {@link splineVectors}. */
export interface SplineVectorOptions {
  /** Across its own axis a component has the degree k in `raviart-thomas`, the default, and k + 1 in `nedelec`. */
  readonly element?: 'raviart-thomas' | 'nedelec';
  /** That of the pressure, and of each component across its own axis. Default k − 1. */
  readonly regularity?: number;
}

function stacked(parts: readonly ScalarBasis[]): VectorBasis {
  const starts = parts.map((_, c) => parts.slice(0, c).reduce((sum, { size }) => sum + size, 0));
  const nodes = parts.flatMap((part) => part.nodes);
  const directions = parts.flatMap((part, c) => part.nodes.map(() => AXES[c]));
  const variants = new Map<string, number>();
  return {
    size: nodes.length,
    degree: Math.max(...parts.map(({ degree }) => degree)),
    nodes,
    transform: 'piola',
    components: parts.map((functions, c) => ({ start: starts[c], functions })),
    directionsOf: () => directions,
    // Only the normal component is held.
    functionsOn: (face) =>
      [...nodes.keys()].filter((i) => directions[i][face >> 1] && nodes[i][face >> 1] === face % 2),
    fromNodal: (element, values) =>
      parts.flatMap((part, c) => {
        const own = Array.from(values).slice(starts[c], starts[c] + part.size);
        return part.fromNodal?.(element, own) ?? own;
      }),
    anchorsOf: (element) => parts.flatMap((part) => part.anchorsOf?.(element) ?? part.nodes),
    variantOf(element) {
      const key = parts.map((part) => part.variantOf?.(element)).join();
      if (!variants.has(key)) variants.set(key, variants.size);
      return variants.get(key) as number;
    },
  };
}

/** Spline velocities for a pressure of degree `k`: along its own axis a component has one more degree, and is once more smooth. */
export function splineVectors(
  where: Domain | CellSet,
  k: number,
  options: SplineVectorOptions = {},
): Space {
  checkOptions('splineVectors', options, ['element', 'regularity']);
  const { element = 'raviart-thomas', regularity = k - 1 } = options;
  const [set] = setAndComponents(where, {});
  const { domain } = set;
  if (element !== 'raviart-thomas' && element !== 'nedelec')
    throw new InputError(`The element is "raviart-thomas" or "nedelec", not "${element}".`);
  if (domain.spaceDim > domain.dim)
    throw new InputError('Spline vectors are not available on a surface.');
  // Checked here, since the components' own degrees and regularities are not the caller's numbers.
  checkDegree(k, 1, MAX_DEGREE - 1);
  checkRegularity(regularity, k);
  const axes = AXES.slice(0, domain.dim).map((axis) => axis.slice(0, domain.dim));
  const parts = axes.map((own) =>
    bspline(
      set,
      own.map((along) => k + (element === 'nedelec' ? 1 : along)),
      { regularity: own.map((along) => regularity + along) },
    ),
  );
  const basis = stacked(parts.map((part) => part.basis as ScalarBasis));
  const elementToNodes = new Int32Array(domain.elementCount * basis.size).fill(-1);
  let nodeCount = 0;
  for (const [c, part] of parts.entries()) {
    for (const own of set.elements) {
      const nodes = part.nodesOf(own).map((node) => nodeCount + node);
      elementToNodes.set(nodes, own * basis.size + basis.components[c].start);
    }
    nodeCount += part.nodeCount;
  }
  // Piola's map has the derivative of the grid's, and so is once less smooth.
  const ofMap = domain.mesh.map?.smoothness?.flat().map((own) => own - 1) ?? [];
  const least = Math.min(...parts.map((part) => part.regularity), ...ofMap);
  const numbering = { nodeCount, elementToNodes };
  return new Space(set, basis, 'normal', domain.dim, numbering, { regularity: least });
}
