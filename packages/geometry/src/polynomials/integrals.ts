// Exact integrals of polynomials over shapes with polynomial boundaries, with no quadrature points
// (Antolin and Hirschler, "Quadrature-free immersed isogeometric analysis", section 4).

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Bezier } from '../curves/bezier.js';
import { Region } from '../curves/region.js';
import type { Box, Point } from '../shape.js';
import { type Face, Patch } from '../solids/patch.js';
import { Solid } from '../solids/solid.js';
import { Surface } from '../solids/surface.js';
import { cross, dot, extentOf, length, minus, unit } from '../solids/vectors.js';
import type { BernsteinPolynomial } from './bernstein-polynomial.js';
import {
  faceMoments,
  isZero,
  jacobianOf,
  mapOfCurve,
  mapOfNet,
  type PolynomialFace,
  type PolynomialMap,
  planarMoments,
  solidMoments,
} from './moments.js';

/** A region, a flat surface or a solid, whose curves and patches have equal weights. */
export type PolynomialShape = Region | Surface | Solid;

/** By dimension. Past these, rounding swamps the finest detail that the moments hold. */
export const MAX_MOMENT_DEGREE: Readonly<Record<number, number>> = { 2: 24, 3: 16 };

/** A share of a coordinate or a weight. */
const ROUNDING = 64 * Number.EPSILON;

function checkPolynomial(weights: readonly number[], what: string, near: Point): void {
  if (weights.every((weight) => Math.abs(weight / weights[0] - 1) <= ROUNDING)) return;
  throw new InputError(
    `Exact integrals need a polynomial boundary, but ${what} at ${formatPoint(near)} is rational. ` +
      'The rule "divergence-moments" fits polynomials to any boundary.',
  );
}

const pointsOf = ({ faces }: Surface): Point[] =>
  faces.flatMap(({ surface }) => new Patch(surface).points);

function boxOf(shape: PolynomialShape): Box {
  if (shape instanceof Region || shape instanceof Solid) return shape.box;
  if (!(shape instanceof Surface))
    throw new InputError('Exact integrals are over a region, a flat surface or a solid.');
  const extent = extentOf(pointsOf(shape));
  const size = Math.max(...[0, 1, 2].map((axis) => extent[3 + axis] - extent[axis]));
  return [0, 1, 2].map((axis) => {
    const [low, high] = [extent[axis], extent[3 + axis]];
    return [low, high - low > 1e-8 * size ? high : low + size];
  });
}

/** The area element |∂₁S × ∂₂S| is a polynomial only in a plane, where it is a component. */
function normalOf(surface: Surface): Point {
  const points = pointsOf(surface);
  const offsets = points.map((point) => minus(point, points[0]));
  const longest = (vectors: Point[]): Point =>
    vectors.reduce((a, b) => (length(b) > length(a) ? b : a));
  const span = longest(offsets);
  const normal = unit(longest(offsets.map((offset) => cross(span, offset))));
  const noise = 16 * ROUNDING * (length(span) + length(points[0]));
  if (offsets.every((offset) => Math.abs(dot(offset, normal)) <= noise)) return normal;
  throw new InputError(
    'Exact integrals over a surface need it flat: else its area has a square root.',
  );
}

/** A shape's boundary in the coordinates of a box. */
class BoxedShape {
  readonly sizes: number[];
  readonly volume: number;

  constructor(
    shape: PolynomialShape,
    private readonly box: Box,
  ) {
    const dim = boxOf(shape).length;
    this.sizes = box.map(([low, high]) => high - low);
    if (box.length !== dim || !this.sizes.every((size) => size > 0 && size < Infinity))
      throw new InputError(`The box must be ${dim} pairs [low, high], not ${JSON.stringify(box)}.`);
    this.volume = this.sizes.reduce((a, b) => a * b);
  }

  private readonly local = (point: Point): Point =>
    this.box.map(([low], axis) => (point[axis] - low) / this.sizes[axis]);

  curvesOf({ outline }: Region): PolynomialMap[] {
    return outline.loops.flat().map((curve) => {
      checkPolynomial(curve.w, 'the curve', curve.start);
      return mapOfCurve(curve, this.local);
    });
  }

  faceOf({ surface, trim }: Face): PolynomialFace {
    const [corner] = new Patch(surface).points;
    const weights = surface.c.filter((_, k) => k % 4 === 3);
    checkPolynomial(weights, 'the face', corner);
    const curveOf = (curve: Bezier): PolynomialMap => {
      checkPolynomial(curve.w, 'the trim of the face', corner);
      return mapOfCurve(curve);
    };
    return {
      surface: mapOfNet(surface, this.local).map((own) => own.reduced(4 * Number.EPSILON)),
      trim: trim?.loops.flat().map(curveOf),
    };
  }

  /** Each face of a flat surface, with its physical area per unit of the parameters. */
  flatFacesOf(shape: Surface): [PolynomialFace, BernsteinPolynomial][] {
    const normal = normalOf(shape);
    return shape.faces.map((given) => {
      const face = this.faceOf(given);
      const density = [0, 1, 2]
        .map((axis) =>
          jacobianOf(face.surface[(axis + 1) % 3], face.surface[(axis + 2) % 3]).scaled(
            (normal[axis] * this.volume) / this.sizes[axis],
          ),
        )
        .reduce((a, b) => a.plus(b));
      return [face, density.scaled(Math.sign(overTrim(density, face.trim).value))];
    });
  }
}

/** What `integratePolynomial` finds. */
export interface PolynomialIntegral {
  /** The integral, exact but for rounding. */
  readonly value: number;
  /** The highest degree of the polynomials whose coefficients were summed in the end. */
  readonly degree: number;
}

function total(terms: readonly PolynomialIntegral[], factor = 1): PolynomialIntegral {
  return {
    value: factor * terms.reduce((sum, { value }) => sum + value, 0),
    degree: terms.reduce((most, { degree }) => Math.max(most, degree), 0),
  };
}

/** ∫ r du dv = ∮ (R∘c) c₂′ dt, where ∂R/∂u = r. With no curves, over the unit square. */
function overTrim(r: BernsteinPolynomial, curves?: readonly PolynomialMap[]): PolynomialIntegral {
  if (!curves) return { value: r.integral, degree: Math.max(...r.degrees) };
  const antiderivative = r.antiderivative(0);
  return total(
    curves
      .filter(([u, v]) => !isZero(u) && !isZero(v.derivative(0)))
      .map((curve) => antiderivative.compose(curve).times(curve[1].derivative(0)))
      .map(({ integral, degrees }) => ({ value: integral, degree: degrees[0] })),
  );
}

/** The integral of a polynomial, given in the Bernstein basis of a box: by default the unit box. */
export function integratePolynomial(
  shape: PolynomialShape,
  polynomial: BernsteinPolynomial,
  box: Box = boxOf(shape).map(() => [0, 1]),
): PolynomialIntegral {
  const boxed = new BoxedShape(shape, box);
  if (polynomial?.degrees?.length !== box.length || !polynomial.values.every(Number.isFinite))
    throw new InputError(`The integrand must be a finite polynomial of ${box.length} variables.`);
  if (shape instanceof Region)
    return total([overTrim(polynomial, boxed.curvesOf(shape))], boxed.volume);
  const over = (
    { surface, trim }: PolynomialFace,
    density: BernsteinPolynomial,
    integrand = polynomial,
  ): PolynomialIntegral[] =>
    isZero(density) ? [] : [overTrim(integrand.compose(surface).times(density), trim)];
  if (shape instanceof Surface)
    return total(boxed.flatFacesOf(shape).flatMap(([face, density]) => over(face, density)));

  // Of the three antiderivatives, the one whose flux crosses the fewest coefficients.
  const faces = shape.shell.faces.map((face) => boxed.faceOf(face));
  const choices = [0, 1, 2].map((axis) => {
    const normals = faces.map(({ surface }) =>
      jacobianOf(surface[(axis + 1) % 3], surface[(axis + 2) % 3]),
    );
    const cost = normals.reduce((sum, own) => sum + (isZero(own) ? 0 : own.values.length), 0);
    return { axis, normals, cost };
  });
  const { axis, normals } = choices.reduce((a, b) => (b.cost <= a.cost ? b : a));
  const antiderivative = polynomial.antiderivative(axis);
  return total(
    faces.flatMap((face, k) => over(face, normals[k], antiderivative)),
    boxed.volume,
  );
}

/**
 * The integrals over a shape of the Bernstein polynomials of a box, by default its own, with one
 * degree in every variable. The last variable's index runs fastest.
 */
export function bernsteinMoments(
  shape: PolynomialShape,
  degree: number,
  box: Box = boxOf(shape),
): Float64Array {
  const boxed = new BoxedShape(shape, box);
  const most = MAX_MOMENT_DEGREE[box.length];
  if (!Number.isInteger(degree) || degree < 0 || degree > most)
    throw new InputError(
      `The degree of moments is a whole number from 0 to ${most}, not ${degree}.`,
    );
  if (shape instanceof Surface) {
    return boxed
      .flatFacesOf(shape)
      .map(([face, density]) => faceMoments(face, density, [degree, degree, degree]).values)
      .reduce((sum, own) => sum.map((value, k) => value + own[k]));
  }
  const { values } =
    shape instanceof Region
      ? planarMoments(boxed.curvesOf(shape), [degree, degree])
      : solidMoments(
          shape.shell.faces.map((face) => boxed.faceOf(face)),
          degree,
        );
  return values.map((value) => value * boxed.volume);
}

/** A shape's area or volume, and its centroid, at unit density. */
export function massProperties(shape: PolynomialShape): { mass: number; centroid: number[] } {
  const box = boxOf(shape);
  const moments = bernsteinMoments(shape, 1, box);
  const mass = moments.reduce((a, b) => a + b);
  const centroid = box.map(([low, high], axis) => {
    const bit = 1 << (box.length - 1 - axis);
    const upper = moments.reduce((sum, moment, k) => (k & bit ? sum + moment : sum), 0);
    return low + ((high - low) * upper) / mass;
  });
  return { mass, centroid };
}
