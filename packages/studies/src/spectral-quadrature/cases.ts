// The shapes and integrands. The paper's control points are not published, so all but the disc stand in for its shapes.

import { bernstein, circle, nurbs, type Point, type Region, region } from '@cutfem/geometry';
import { type PointRule, shapeRule } from '@cutfem/meshes';
import { remembered } from '../measurements.js';

export type Integrand = (x: number, y: number) => number;
/** Terms c·xᵃ·yᵇ. */
type Polynomial = readonly (readonly [c: number, a: number, b: number])[];
type Moment = (a: number, b: number) => number;

const POLYNOMIALS: Readonly<Record<string, Polynomial>> = {
  p1: [
    [2, 2, 0],
    [1, 1, 1],
    [-1, 0, 1],
    [2, 0, 0],
  ],
  p2: [
    [2, 2, 2],
    [0.3, 2, 1],
    [-1, 0, 4],
    [3, 1, 0],
    [2, 0, 0],
  ],
  p3: [
    [1, 5, 0],
    [-5, 3, 3],
    [2, 2, 1],
    [0.2, 2, 0],
    [3, 0, 0],
  ],
};

export const INTEGRANDS: Readonly<Record<string, Integrand>> = {
  p1: (x, y) => 2 * x * x + x * y - y + 2,
  p2: (x, y) => 2 * (x * y) ** 2 + 0.3 * x * x * y - y ** 4 + 3 * x + 2,
  p3: (x, y) => x ** 5 - 5 * (x * y) ** 3 + 2 * y * x * x + 0.2 * x * x + 3,
  f1: (x, y) => (y ** 3 - x ** 3 * y * y - x * y - 3) / ((x * y) ** 2 + 30),
  f2: (x, y) => Math.exp(2 * y - x * x),
  f3: (x, y) => Math.sqrt((x + 10) ** 2 + (x + 10) * (y + 10) + x),
};

export function apply({ points, weights }: PointRule, f: Integrand): number {
  let sum = 0;
  for (let q = 0; q < weights.length; q++) sum += weights[q] * f(points[q][0], points[q][1]);
  return sum;
}

function doubleFactorial(n: number): number {
  return n <= 1 ? 1 : n * doubleFactorial(n - 2);
}

/** ∫ xᵃ yᵇ over a disc, by expanding about its centre. */
export function discMoment([x0, y0]: Point, radius: number): Moment {
  const central: Moment = (i, j) =>
    (2 * Math.PI * radius ** (i + j + 2) * doubleFactorial(i - 1) * doubleFactorial(j - 1)) /
    doubleFactorial(i + j + 2);
  return (a, b) => {
    let sum = 0;
    for (let i = 0; i <= a; i += 2) {
      for (let j = 0; j <= b; j += 2) {
        const ways = bernstein.binomial(a, i) * bernstein.binomial(b, j);
        sum += ways * x0 ** (a - i) * y0 ** (b - j) * central(i, j);
      }
    }
    return sum;
  };
}

function rectangleMoment(x0: number, y0: number, x1: number, y1: number): Moment {
  const along = (low: number, high: number, k: number): number =>
    (high ** (k + 1) - low ** (k + 1)) / (k + 1);
  return (a, b) => along(x0, x1, a) * along(y0, y1, b);
}

export interface Specimen {
  readonly shape: Region;
  readonly curves: number;
  readonly degree: number;
  readonly moment?: Moment;
  /** Integrals from polar and tensor Gauss rules. */
  readonly known?: Readonly<Record<string, number>>;
}

/** Rectangles less round holes, with the straight sides as quadratics. */
function pierced(corners: Point[], rectangles: Moment[], holes: Point[], radius: number): Specimen {
  const sides = corners.map((start, k) => {
    const end = corners[(k + 1) % corners.length];
    return nurbs({ points: [start, start.map((x, i) => (x + end[i]) / 2), end] });
  });
  const total = (moments: Moment[], a: number, b: number): number =>
    moments.reduce((sum, moment) => sum + moment(a, b), 0);
  const discs = holes.map((centre) => discMoment(centre, radius));
  return {
    shape: region(sides, ...holes.map((centre) => circle(centre, radius))),
    curves: corners.length + 4 * holes.length,
    degree: 2,
    moment: (a, b) => total(rectangles, a, b) - total(discs, a, b),
  };
}

/** A periodic cubic NURBS with five lobes and unequal weights. */
function wavy(): Specimen {
  const curves = 20;
  const steps = Array.from({ length: curves + 3 }, (_, k) => k % curves);
  const points = steps.map((k) => {
    const angle = (2 * Math.PI * k) / curves;
    const radius = 1 + 0.35 * Math.cos(5 * angle);
    return [0.3 + radius * Math.cos(angle), 0.2 + radius * Math.sin(angle)];
  });
  const weights = steps.map((k) => 1 + 0.4 * Math.sin(2.3 * k));
  const knots = Array.from({ length: curves + 7 }, (_, k) => k);
  return { shape: region(nurbs({ points, weights, knots, degree: 3 })), curves, degree: 3 };
}

export const SPECIMENS: Readonly<Record<string, () => Specimen>> = {
  disc: () => ({
    shape: region(circle([0, 0], 1)),
    curves: 4,
    degree: 2,
    moment: discMoment([0, 0], 1),
    known: { f1: -0.313724561221603, f2: 4.12310716805834, f3: 44.4197505342574 },
  }),
  plate: () => ({
    ...pierced(
      [
        [-2, -2],
        [2, -2],
        [2, 2],
        [-2, 2],
      ],
      [rectangleMoment(-2, -2, 2, 2)],
      [[0, 0]],
      1,
    ),
    known: {
      p1: 66.8126850326927,
      p2: 31.536603275609,
      p3: 42.6848090732178,
      f1: -1.20589513101803,
      f2: 44.0207490620097,
      f3: 181.605703512128,
    },
  }),
  bracket: () =>
    pierced(
      [
        [0, 0],
        [2, 0],
        [2, 0.8],
        [0.8, 0.8],
        [0.8, 2],
        [0, 2],
      ],
      [rectangleMoment(0, 0, 2, 0.8), rectangleMoment(0, 0.8, 0.8, 2)],
      [
        [0.4, 0.4],
        [1.6, 0.4],
        [0.4, 1.6],
      ],
      0.2,
    ),
  wavy,
};

/** A known value or a closed form, and else the paper's reference: the spectral rule with 55 points. */
const referenceOf = remembered((name: string, integrand: string): number => {
  const { shape, moment, known } = SPECIMENS[name]();
  if (known?.[integrand]) return known[integrand];
  if (moment && integrand in POLYNOMIALS)
    return POLYNOMIALS[integrand].reduce((sum, [c, a, b]) => sum + c * moment(a, b), 0);
  return apply(shapeRule(shape, 0, { name: 'green-spectral', points: 55 }), INTEGRANDS[integrand]);
});

/** The largest relative error of a rule on a specimen, and no less than rounding, so that it can be plotted. */
export function errorOf(rule: PointRule, name: string, integrands: readonly string[]): number {
  const errors = integrands.map((integrand) => {
    const exact = referenceOf(name, integrand);
    return Math.abs(apply(rule, INTEGRANDS[integrand]) / exact - 1);
  });
  return Math.max(Number.EPSILON / 2, ...errors);
}

/** The exact rule with the count of the paper's equation 9. */
export const A_PRIORI = { name: 'green-spectral-pe', count: 'a-priori' };

export function aPrioriCount(curves: number, degree: number, order: number): number {
  return Math.ceil((order + 1) / 2) * curves * (degree * (order + 3) + 1);
}
