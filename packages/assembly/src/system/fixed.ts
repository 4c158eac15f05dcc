// Strong Dirichlet data, for a boundary that runs along the faces of the mesh.

import { checkOptions, formatPoint, InputError } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import type { ReferenceFace, Vector } from '@cutfem/quadrature';
import type { Space } from '@cutfem/spaces';
import { NodalValues } from '../fields/nodal-values.js';
import type { Data, Value } from '../language/scope.js';
import { type Source, sourcesOf } from '../language/sources.js';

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

/** One field's strong Dirichlet data. Which coefficients they fix is settled, and their values may change. */
export class FixedData {
  /** The parameters, fields and callbacks on which the values depend. */
  readonly sources: readonly Source[];
  private readonly parts: { nodal: NodalValues; components?: readonly number[] }[];

  constructor(
    name: string,
    private readonly space: Space,
    parts: readonly FixedPart[],
    data: Data,
  ) {
    this.parts = parts.map((part) => {
      checkOptions(`the fixed data of "${name}"`, part, ['on', 'value', 'components']);
      const { on, value, components } = part;
      const bad = components?.find((c) => !Number.isInteger(c) || c < 0 || c >= space.components);
      if (bad !== undefined) throw new InputError(`"${name}" has no component ${bad}.`);
      if (space.basis.components && components && components.length < space.components)
        throw new InputError(`The components of "${name}" cannot be fixed one by one.`);
      const chosen = functionsOn(space, on.on(space.set), name);
      return { nodal: new NodalValues(space, value, data, { chosen }), components };
    });
    this.sources = sourcesOf(this.parts.flatMap(({ nodal }) => nodal.formulas));
  }

  /**
   * The present value of each fixed coefficient. Where two parts of the boundary share a node, the
   * first sets it.
   */
  values(): Map<number, number> {
    const fixed = new Map<number, number>();
    for (const { nodal, components } of this.parts) {
      const earlier = new Set(fixed.keys());
      nodal.visit((coefficient, found) => {
        const isChosen = components?.includes(coefficient % this.space.perNode) ?? true;
        if (isChosen && !earlier.has(coefficient)) fixed.set(coefficient, found);
      });
    }
    return fixed;
  }
}
