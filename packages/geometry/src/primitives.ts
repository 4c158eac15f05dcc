import {
  add,
  apply,
  constant,
  div,
  InputError,
  mul,
  ONE,
  type Scalar,
  square,
  sub,
  sum,
} from '@cutfem/expressions';
import { coordinatesFor, LevelSet } from './level-set.js';
import { checkPositive, type Point, pointOf } from './shape.js';
import { cross } from './solids/vectors.js';

/** x − point */
function offsetFrom(point: Point, dim: number, what: string): Scalar[] {
  return coordinatesFor(point, dim, what).map((x, i) => sub(x, constant(point[i])));
}

/** The component of a vector along a direction. */
function along(offset: Scalar[], direction: Point, what: string): Scalar {
  coordinatesFor(direction, offset.length, what);
  const length = Math.hypot(...direction);
  checkPositive(length, `The length of ${what.toLowerCase()}`);
  return sum(offset.map((x, i) => mul(constant(direction[i] / length), x)));
}

/** The squared distance from an axis, as a sum of squares so that its bounds are tight. */
function squaredRadius(offset: Scalar[], axis: Point): Scalar {
  if (offset.length !== 3) throw new InputError('Cylinders and tori are 3D shapes.');
  pointOf(axis, 'An axis', 3);
  const shortest = axis.map(Math.abs).indexOf(Math.min(...axis.map(Math.abs)));
  const first = cross(
    axis,
    axis.map((_, i) => Number(i === shortest)),
  );
  return sum([first, cross(axis, first)].map((across) => square(along(offset, across, 'An axis'))));
}

/** A ball, or in 2D a disc. */
export function ball(centre: Point, radius: number): LevelSet {
  const middle = pointOf(centre, 'A centre');
  checkPositive(radius, 'A radius');
  return new LevelSet((dim) =>
    sub(sum(offsetFrom(middle, dim, 'A centre').map(square)), constant(radius ** 2)),
  );
}

/** An ellipsoid, or in 2D an ellipse, with these half-axes along the coordinates. */
export function ellipsoid(centre: Point, halfAxes: Point): LevelSet {
  const middle = pointOf(centre, 'A centre');
  const lengths = pointOf(halfAxes, 'The half-axes', middle.length);
  for (const length of lengths) checkPositive(length, 'A half-axis');
  return new LevelSet((dim) => {
    const offset = offsetFrom(middle, dim, 'A centre');
    return sub(sum(offset.map((x, i) => square(div(x, constant(lengths[i]))))), ONE);
  });
}

/** The side of a plane, or in 2D of a line, that its normal points away from. */
export function halfSpace(point: Point, normal: Point): LevelSet {
  const origin = pointOf(point, 'A point');
  const outward = pointOf(normal, 'A normal', origin.length);
  return new LevelSet((dim) => along(offsetFrom(origin, dim, 'A point'), outward, 'A normal'));
}

/** A block, or in 2D a rectangle, between two corners. */
export function block(low: Point, high: Point): LevelSet {
  const corner = pointOf(low, 'A corner');
  pointOf(high, 'A corner', corner.length);
  const [first, ...rest] = corner.flatMap((_, axis) => {
    checkPositive(high[axis] - low[axis], 'The side of a block');
    const normal = (sign: number): Point => low.map((_, i) => (i === axis ? sign : 0));
    return [halfSpace(low, normal(-1)), halfSpace(high, normal(1))];
  });
  return first.intersect(...rest);
}

/** A solid cylinder between the centres of its two flat ends. */
export function cylinder(start: Point, end: Point, radius: number): LevelSet {
  checkPositive(radius, 'A radius');
  const base = pointOf(start, 'An end');
  const axis = pointOf(end, 'An end', base.length).map((x, i) => x - base[i]);
  checkPositive(Math.hypot(...axis), 'The length of a cylinder');
  const mantle = new LevelSet((dim) =>
    sub(squaredRadius(offsetFrom(base, dim, 'An end'), axis), constant(radius ** 2)),
  );
  return mantle.intersect(
    halfSpace(end, axis),
    halfSpace(
      start,
      axis.map((x) => -x),
    ),
  );
}

/** A solid ring: the points within `tubeRadius` of a circle about `axis`. */
export function torus(
  centre: Point,
  radius: number,
  tubeRadius: number,
  axis: Point = [0, 0, 1],
): LevelSet {
  checkPositive(radius, 'A radius');
  checkPositive(tubeRadius, 'A radius');
  const middle = pointOf(centre, 'A centre');
  const direction = pointOf(axis, 'An axis');
  return new LevelSet((dim) => {
    const offset = offsetFrom(middle, dim, 'A centre');
    const radial = sub(apply('sqrt', squaredRadius(offset, direction)), constant(radius));
    const distance = add(square(radial), square(along(offset, direction, 'An axis')));
    return sub(distance, constant(tubeRadius ** 2));
  });
}
