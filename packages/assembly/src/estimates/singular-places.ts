// Where a solution can be singular: only at an edge or a corner, or where a condition changes.

import {
  apply,
  COORDINATES,
  constant,
  type Scalar,
  square,
  sub,
  sum,
  variable,
} from '@cutfem/expressions';
import { type Measure, nodesOfPosition } from '@cutfem/meshes';
import type { WeakForm } from '../language/form.js';

/** The cosine of the least angle between two normals that makes an edge: 8°. */
const STRAIGHT = 0.99;
/** A face of an edge fills more of the ball than this. What is less is left by rounding. */
const SPECK = 1e-5;

/**
 * @internal Whether a ball holds an edge, a crack, the rim of an interface, or a change in the
 * boundary's terms. It is `undefined` if the ball meets no surface.
 */
export function mayBeSingular(
  form: WeakForm,
  centre: readonly number[],
  radius: number,
): boolean | undefined {
  const { domain } = form.unknowns.blocks[0].field.space;
  const distance = sum(centre.map((x, i) => square(sub(variable(COORDINATES[i]), constant(x)))));
  const ball = apply('less', distance, constant(radius ** 2));
  const near = domain.active.filter(
    (element) =>
      Math.hypot(...centre.map((x, i) => x - domain.centreOf(element)[i])) <
      radius + 4 * domain.sizeOf(element),
  );
  const inBall = (surface: Measure): Measure => surface.touching(near).where(ball);
  if (domain.cracks && !inBall(domain.cracks.faces).isEmpty()) return true;
  const boundary = inBall(domain.boundary);
  const normals = [boundary, ...(domain.hasInterface ? [inBall(domain.interface)] : [])].flatMap(
    (surface) => {
      const read = surface.reader(1);
      return Array.from({ length: surface.count }, (_, index) => {
        const { normals: own, weights, count } = read(index).rule;
        return Array.from({ length: count }, (_, q) => own.slice(3 * q, 3 * q + 3)).filter(
          (_, q) => Math.abs(weights[q]) > SPECK * radius ** (domain.dim - 1),
        );
      }).flat();
    },
  );
  const [first] = normals;
  if (!first) return undefined;
  if (
    normals.some(
      (own) => Math.abs(own[0] * first[0] + own[1] * first[1] + own[2] * first[2]) < STRAIGHT,
    )
  )
    return true;
  const conditions = form.terms
    .filter(({ measure }) => measure.definition.role === 'boundary')
    .flatMap(({ measure, residual }): Scalar[] => [
      ...(measure.condition ? [measure.condition] : []),
      ...nodesOfPosition(residual.map(({ coefficient }) => coefficient)).filter(
        ({ op }) => op === 'less',
      ),
    ]);
  const whole = boundary.size(1);
  return [...new Set(conditions)].some(
    (own) => Math.abs(boundary.where(own).size(1) / whole - 0.5) < 0.499,
  );
}
