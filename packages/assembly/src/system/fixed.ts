// Strong Dirichlet data, for a boundary that runs along the faces of the mesh.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import type { ReferenceFace, Vector } from '@cutfem/quadrature';
import type { Space } from '@cutfem/spaces';
import { visitNodalValues } from '../fields/field.js';
import type { Data, Value } from '../language/scope.js';
import type { FixedValues } from './unknowns.js';

/**
 * Strong Dirichlet data: a field's values at the nodes of every face that holds some of a part of
 * the boundary. Raviart–Thomas and spline vectors get only their normal component.
 */
export interface FixedPart {
  /** The part of the boundary. It must run along faces of the mesh, and for splines along walls. */
  readonly on: Measure;
  /**
   * The value there, with all of the field's components. It is evaluated at nodes, so it has no
   * `n`.
   */
  readonly value: Value;
  /** The zero-based components that are fixed. Default: all. */
  readonly components?: readonly number[];
}

function liesOn({ frame, normal }: ReferenceFace, point: ArrayLike<number>): boolean {
  const distance = normal.reduce((sum, entry, i) => sum + entry * (point[i] - frame[i]), 0);
  return Math.abs(distance) < 1e-10;
}

/** By element, the basis functions whose nodes lie on the measure's faces. */
function functionsOn(space: Space, measure: Measure, name: string): Map<number, number[]> {
  const { basis, domain } = space;
  const { faces } = domain.mesh.reference;
  const read = measure.reader(1);
  const found = new Map<number, number[]>();
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    const { points, count } = site.rule;
    const own = Array.from({ length: count }, (_, q) => {
      // Smooth splines have no functions of their own on an inner face.
      const face = faces.find(
        (candidate, k) =>
          liesOn(candidate, points.subarray(3 * q)) &&
          (!basis.fromNodal || domain.mesh.neighbour(domain.cellOf(site.elements[0]), k) < 0),
      );
      if (face) return face;
      throw new InputError(
        `"${name}" can be fixed only along ${basis.fromNodal ? 'walls' : 'faces'} of the mesh, but ${measure.name} passes through a ` +
          `cell at ${formatPoint(site.position(q), domain.dim)}. Use Nitsche's method there.`,
      );
    });
    const isFixed = (node: Vector): boolean => own.some((face) => liesOn(face, node));
    const functions = basis.components
      ? [...new Set(own)].flatMap((face) => basis.functionsOn(faces.indexOf(face)))
      : [...basis.nodes.keys()].filter((i) => isFixed(basis.nodes[i]));
    found.set(site.elements[0], [...(found.get(site.elements[0]) ?? []), ...functions]);
  }
  return found;
}

/** Where parts share a node, the first has it. */
export function fixedValues(
  name: string,
  space: Space,
  parts: readonly FixedPart[],
  data: Data,
): FixedValues {
  const fixed = new Map<number, number>();
  for (const { on, value, components } of parts) {
    const bad = components?.find((c) => !Number.isInteger(c) || c < 0 || c >= space.components);
    if (bad !== undefined) throw new InputError(`"${name}" has no component ${bad}.`);
    if (space.basis.components && components && components.length < space.components)
      throw new InputError(`The components of "${name}" cannot be fixed one by one.`);
    const functions = functionsOn(space, on.on(space.set), name);
    const earlier = new Set(fixed.keys());
    visitNodalValues(space, value, data, functions, (coefficient, found) => {
      const isChosen = components?.includes(coefficient % space.perNode) ?? true;
      if (isChosen && !earlier.has(coefficient)) fixed.set(coefficient, found);
    });
  }
  return fixed;
}
