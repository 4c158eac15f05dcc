import { InputError } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { independentRows } from '@cutfem/solvers';
import {
  type Combination,
  DROPPED,
  type LagrangeOptions,
  lagrange,
  type Space,
} from '@cutfem/spaces';
import { weakForm } from '../language/form.js';
import { traceOrder } from '../language/order.js';
import { assemble } from '../system/assemble.js';

/**
 * The traces of Lagrange functions on a boundary or an interface, as for a multiplier. On a flat
 * part many traces depend on others, and those are removed. Only its values there mean anything.
 * On a curved part, a trace within 1e-5 of the span of the others counts as dependent.
 */
export function traceSpace(surface: Measure, degree: number, options: LagrangeOptions = {}): Space {
  if (!surface.definition.hasNormal)
    throw new InputError(`Traces are taken on a boundary or an interface, not on ${surface.name}.`);
  const cells = surface.support();
  const space = lagrange(cells, degree, options);
  if (degree === 0) return space;
  const scalar = lagrange(cells, degree, { ...options, components: 1 });
  const isTwoSided = surface.definition.isInterface;
  const mass = weakForm({ fields: { u: { space: scalar, test: 'v' } } }).add(
    isTwoSided ? surface : surface.on(cells),
    isTwoSided ? 'minus(u*v)' : 'u*v',
    { order: traceOrder(surface, degree) },
  );
  const kept = new Set(independentRows(assemble(mass).matrix, scalar.coordinates));
  const constraints = new Map<number, Combination>();
  for (let node = 0; node < space.nodeCount; node++)
    if (!kept.has(node)) constraints.set(node, DROPPED);
  return space.constrained(constraints, true);
}
