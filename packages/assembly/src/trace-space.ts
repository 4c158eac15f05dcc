import type { Measure } from '@cutfem/meshes';
import { independentRows } from '@cutfem/solvers';
import { type Combination, type LagrangeOptions, lagrange, type Space } from '@cutfem/spaces';
import { assemble } from './assembler.js';
import { weakForm } from './form.js';

const DROPPED: Combination = { nodes: [], weights: [] };

/**
 * The traces of Lagrange functions on a boundary or an interface, as for a multiplier. On a flat
 * part many traces depend on others, and those are removed. Only its values there mean anything.
 */
export function traceSpace(surface: Measure, degree: number, options: LagrangeOptions = {}): Space {
  const cells = surface.support();
  const space = lagrange(cells, degree, options);
  if (degree === 0) return space;
  const scalar = lagrange(cells, degree, { ...options, components: 1 });
  const mass = weakForm({ fields: { u: { space: scalar, test: 'v' } } }).add(
    surface.on(cells),
    'u*v',
  );
  const kept = new Set(independentRows(assemble(mass).matrix, scalar.coordinates));
  const constraints = new Map<number, Combination>();
  for (let node = 0; node < space.nodeCount; node++)
    if (!kept.has(node)) constraints.set(node, DROPPED);
  return space.constrained(constraints);
}
