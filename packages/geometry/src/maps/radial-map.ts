// Maps that crowd a uniform grid towards corners, after Jonsson, Larson and Larsson, "Graded
// Parametric CutFEM and CutIGA for Elliptic Boundary Value Problems in Domains with Corners". Each
// point keeps its direction from the corner, and its distance is multiplied by a factor s(ρ/R).

import {
  add,
  apply,
  COORDINATES,
  constant,
  div,
  formatPoint,
  gradient,
  InputError,
  mul,
  ONE,
  type Scalar,
  square,
  sub,
  substitute,
  sum,
  variable,
} from '@cutfem/expressions';
import { binomial } from '../bernstein.js';
import { distance } from '../curves/bezier.js';
import { checkPlanar } from '../curves/curve.js';
import type { Leaf } from '../decomposition.js';
import { checkPositive, type Point } from '../shape.js';
import { GridMap, type Ranges, Zone } from './grid-map.js';

export interface Disc {
  readonly centre: Point;
  readonly radius: number;
}

/** A curve or a leaf this near to a corner, as a share of its disc, passes through it. */
export const AT_CORNER = 1e-7;

/** s(t) = Σ weight·tʲ(1 − t)ᵏ */
type Profile = readonly { readonly weight: number; readonly j: number; readonly k: number }[];

const power = (base: Scalar, exponent: number): Scalar => apply('pow', base, constant(exponent));
const offsetsFrom = ({ centre }: Disc): Scalar[] =>
  centre.map((c, i) => sub(variable(COORDINATES[i]), constant(c)));

/** ρ/R. The speck under the root gives it a derivative at the corner. */
function radiusIn(disc: Disc): Scalar {
  const squares = sum(offsetsFrom(disc).map((d) => square(div(d, constant(disc.radius)))));
  return apply('sqrt', add(squares, constant(1e-200)));
}

function factorOf(disc: Disc, profile: Profile): Scalar {
  const t = radiusIn(disc);
  return sum(
    profile.map(({ weight, j, k }) =>
      mul(constant(weight), mul(power(t, j), power(sub(ONE, t), k))),
    ),
  );
}

/** `share` of the way from the corner to a point's image. */
function imageIn(disc: Disc, profile: Profile, share = 1): Scalar[] {
  const s = mul(constant(share), factorOf(disc, profile));
  return offsetsFrom(disc).map((d, i) => add(constant(disc.centre[i]), mul(s, d)));
}

const within = (disc: Disc, share: number, inside: Scalar, outside: Scalar): Scalar =>
  apply('select', apply('less', radiusIn(disc), constant(share)), inside, outside);

/** The five-point Gauss rule on [0, 1]. */
const GAUSS = [-2, -1, 0, 1, 2].map((k) => {
  const sign = Math.abs(k) === 2 ? 1 : -1;
  const node = (Math.sign(k) * Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7))) / 3;
  return [(1 + node) / 2, k === 0 ? 64 / 225 : (322 - 13 * sign * Math.sqrt(70)) / 1800];
});

/** How far from a disc's corner, as a share of its radius, that rule integrates a leaf's gradient to rounding. */
function reachOfMeans(leaf: Leaf, { centre: [x, y], radius }: Disc): number {
  const sample = new Float64Array(4);
  const isExact = (share: number, angle: number): boolean => {
    const [a, b] = [Math.cos(angle), Math.sin(angle)].map((own) => own * share * radius);
    const rise = GAUSS.reduce((total, [node, weight]) => {
      leaf.evaluate(x + node * a, y + node * b, 0, sample);
      return total + weight * (sample[1] * a + sample[2] * b);
    }, 0);
    leaf.evaluate(x, y, 0, sample);
    const [start, slope] = [sample[0], Math.hypot(sample[1], sample[2])];
    leaf.evaluate(x + a, y + b, 0, sample);
    return Math.abs(sample[0] - start - rise) <= 1e-13 * slope * radius;
  };
  const angles = Array.from({ length: 16 }, (_, k) => 0.1 + (k * Math.PI) / 8);
  let share = 1;
  while (share > 1e-4 && !angles.every((angle) => isExact(share, angle))) share /= 2;
  return share;
}

export class RadialMap extends GridMap {
  override readonly corners: readonly Point[];
  override readonly inverseGraph?: readonly Scalar[];
  private readonly zone: Zone;

  /** With `isLocal`, it is the identity outside its discs. Otherwise it has one, and no end. */
  constructor(
    readonly discs: readonly Disc[],
    readonly exponent: number,
    private readonly profile: Profile,
    readonly isLocal: boolean,
  ) {
    const inDisc = (rest: Scalar[], disc: Disc): Scalar[] =>
      imageIn(disc, profile).map((own, i) => (isLocal ? within(disc, 1, own, rest[i]) : own));
    super(2, discs.reduce(inDisc, COORDINATES.slice(0, 2).map(variable)));
    this.corners = discs.map(({ centre }) => centre);
    this.inverseGraph = isLocal
      ? undefined
      : imageIn(discs[0], [{ weight: 1, j: 1 / exponent - 1, k: 0 }]);
    this.zone = new Zone(this.graph, (leaf) => this.compose(leaf));
  }

  override zoneAt(): Zone {
    return this.zone;
  }

  /** The point of the grid whose image lies at an offset from a disc's corner. */
  fromOffset({ centre, radius }: Disc, offset: Point): Point {
    const r = Math.hypot(offset[0], offset[1]) / radius;
    const stretch = r === 0 ? 0 : this.radiusFor(r) / r;
    return centre.map((c, i) => c + stretch * offset[i]);
  }

  /** The disc in which a point is moved, if any. */
  discAt(point: Point): Disc | undefined {
    return this.discs.find(
      ({ centre, radius }) => !this.isLocal || distance(point, centre) < radius,
    );
  }

  invert(point: Point): Point {
    const disc = this.discAt(point);
    return disc
      ? this.fromOffset(
          disc,
          disc.centre.map((c, i) => point[i] - c),
        )
      : point.slice(0, 2);
  }

  /** Solves t·s(t) = r, by bisection of the ratio to the pure power's solution. */
  private radiusFor(r: number): number {
    const pure = r ** (1 / this.exponent);
    if (!this.isLocal || r >= 1) return this.isLocal ? r : pure;
    const image = (t: number): number =>
      this.profile.reduce(
        (total, { weight, j, k }) => total + weight * t ** (j + 1) * (1 - t) ** k,
        0,
      );
    let [low, high] = [0, pure];
    for (let i = 0; i < 58; i++) {
      const middle = (low + high) / 2;
      if (image(middle) < r) low = middle;
      else high = middle;
    }
    return high;
  }

  private compose(leaf: Leaf): Scalar {
    const { expression } = leaf;
    const at = (f: Scalar, image: readonly Scalar[]): Scalar =>
      substitute(f, new Map(image.map((own, i) => [COORDINATES[i].key, own])));
    const sample = new Float64Array(4);
    return this.discs.reduce((outside, disc) => {
      const { centre, radius } = disc;
      leaf.evaluate(centre[0], centre[1], 0, sample);
      const reach = Math.abs(sample[0]) / Math.hypot(sample[1], sample[2]) / radius;
      // A line through the corner is its own image, and so is one that misses the disc.
      if (leaf.normal && (reach <= AT_CORNER || (this.isLocal && reach >= 1))) return outside;
      let inside = at(expression, imageIn(disc, this.profile));
      if (reach <= AT_CORNER) {
        // φ(c + s·d)/s is the mean of ∇φ·d along the way, which does not cancel however small s is.
        const slopes = gradient(expression, 2);
        const means = GAUSS.flatMap(([share, weight]) =>
          offsetsFrom(disc).map((d, i) =>
            mul(mul(constant(weight), d), at(slopes[i], imageIn(disc, this.profile, share))),
          ),
        );
        const near = this.radiusFor(reachOfMeans(leaf, disc));
        const quotient = div(inside, factorOf(disc, this.profile));
        inside = near === 1 && this.isLocal ? sum(means) : within(disc, near, sum(means), quotient);
      }
      return this.isLocal ? within(disc, 1, inside, outside) : inside;
    }, expression);
  }
}

function checkExponent(exponent: number): number {
  if (Number.isInteger(exponent) && exponent >= 1 && exponent <= 12) return exponent;
  throw new InputError(`A grading's exponent is a whole number from 1 to 12, not ${exponent}.`);
}

/** The map r = R·(ρ/R)^γ of the plane, round a corner. Degree p needs γ above p·angle/π, and 2p always does. */
export function radialMap(corner: Point, exponent: number, radius = 1): GridMap {
  checkPositive(radius, 'A radius');
  const profile = [{ weight: 1, j: checkExponent(exponent) - 1, k: 0 }];
  return new RadialMap(
    [{ centre: checkPlanar(corner, 'A corner'), radius }],
    exponent,
    profile,
    false,
  );
}

/** The same grading near each corner, fading out before it reaches a wall of the box or another corner. */
export function cornerMap(given: readonly Point[], exponent: number, box: Ranges): GridMap {
  if (box.length !== 2) throw new InputError('Grading at corners is for 2D grids.');
  const corners = given.map((corner) => checkPlanar(corner, 'A corner'));
  const size = Math.max(...box.map(([low, high]) => high - low));
  const discs = corners.map((centre, k) => {
    const walls = box.flatMap(([low, high], i) => [centre[i] - low, high - centre[i]]);
    const others = corners.filter((_, l) => l !== k).map((other) => distance(other, centre) / 2);
    // A wall through the corner is its own image.
    const radius = Math.min(...walls.filter((gap) => Math.abs(gap) > 1e-14 * size), ...others);
    if (radius > 0) return { centre, radius };
    throw new InputError(
      `The corner ${formatPoint(centre)} ${radius < 0 ? 'lies outside the box' : 'is given twice'}.`,
    );
  });
  // The incomplete beta function, which leaves 0 like t^(γ − 1) and meets 1 smoothly enough for degree γ/2.
  const [lowest, contact] = [checkExponent(exponent) - 1, Math.ceil(exponent / 2)];
  const profile = Array.from({ length: contact + 1 }, (_, k) => ({
    weight: binomial(lowest + contact, k),
    j: lowest + contact - k,
    k,
  }));
  return new RadialMap(discs, exponent, profile, true);
}
