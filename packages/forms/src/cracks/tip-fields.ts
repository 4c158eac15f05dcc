// Polar coordinates and singular fields round a crack's tip. The angle jumps on the crack itself,
// even if the crack bends.

import { bind, type Data, type Value } from '@cutfem/assembly';
import { type Point, space } from '@cutfem/geometry';
import type { CrackTip } from '@cutfem/meshes';

const { dot, gap, minus, unit } = space;

/** The signed angle from a to b. `angleFormula` is the same as a formula. */
export const angleBetween = (a: Point, b: Point): number =>
  Math.atan2(a[0] * b[1] - a[1] * b[0], dot(a, b));
const angleFormula = (a: string, b: string): string =>
  `atan2(${a}[0]*${b}[1] - ${a}[1]*${b}[0], dot(${a}, ${b}))`;

const planar = ([x, y]: Point): number[] => [x, y];
const offsetFrom = (point: Point): Value => bind('[x, y] - point', { point: planar(point) });

/**
 * The angle that a path subtends at the point (x, y). It jumps by 2π across the path, and nowhere
 * else.
 */
export function subtendedAngle(path: readonly Point[]): Value {
  const angles = path
    .slice(1)
    .map((end, k) => bind(angleFormula('a', 'b'), { a: offsetFrom(end), b: offsetFrom(path[k]) }));
  return bind('dot(angles, ones)', { angles, ones: angles.map(() => 1) });
}

/** The angle round a tip, which jumps along its path and then along the ray from the tip through the path's end. */
function windingAngle({ at, direction }: CrackTip, path: readonly Point[]): Value {
  const end = path[path.length - 1];
  const back = unit(minus(at, end));
  // This constant makes the angle zero just ahead of the tip.
  const offset = path
    .slice(2)
    .reduce(
      (sum, point, k) => sum + angleBetween(minus(at, point), minus(at, path[k + 1])),
      angleBetween(minus(at, path[1]), direction),
    );
  return bind(`subtended + ${angleFormula('back', 'beyond')} - offset`, {
    subtended: subtendedAngle(path),
    back: planar(back),
    beyond: offsetFrom(end),
    offset,
  });
}

/**
 * The formulas `offset`, `r` and `theta` round a tip, and its axes `ahead` and `across`. They are
 * valid within `reach` of it.
 */
export function polarAround(tip: CrackTip, reach: number): Data {
  const { at, direction } = tip;
  const outside = tip.path.findIndex((point) => gap(point, at) > reach);
  const path = outside < 0 ? tip.path : tip.path.slice(0, outside + 1);
  const frame = {
    ahead: planar(direction),
    across: [-direction[1], direction[0]],
    offset: offsetFrom(at),
  };
  const straight = bind('atan2(dot(offset, across), dot(offset, ahead))', frame);
  const theta =
    path.length === 2
      ? straight
      : bind('straight + 2*pi*floor((winding - straight)/(2*pi) + 1/2)', {
          straight,
          winding: windingAngle(tip, path),
        });
  return { ...frame, r: bind('norm(offset)', frame), theta };
}

/**
 * These span the leading singular term of the displacement at a tip. `PRESSURE_FUNCTIONS` span that
 * of the pressure.
 */
export const BRANCH_FUNCTIONS: readonly string[] = [
  'sqrt(r)*sin(theta/2)',
  'sqrt(r)*cos(theta/2)',
  'sqrt(r)*sin(theta/2)*sin(theta)',
  'sqrt(r)*cos(theta/2)*sin(theta)',
];
export const PRESSURE_FUNCTIONS: readonly string[] = [
  'cos(theta/2)/sqrt(r)',
  'sin(theta/2)/sqrt(r)',
];

/** The displacement and the stress with these intensity factors, in a material with the constants `mu` and `kappa`. */
export function singularField(
  polar: Data,
  [kI, kII]: readonly number[],
  material: { mu: Value; kappa: Value },
): { u: Value; stress: Value } {
  const data = { ...polar, ...material, kI, kII, c: 'cos(theta/2)', s: 'sin(theta/2)' };
  const u = bind(
    `sqrt(r/(2*pi))/(2*mu)*(
       (kI*(kappa - cos(theta))*c + kII*(2 + kappa + cos(theta))*s)*ahead
       + (kI*(kappa - cos(theta))*s + kII*(2 - kappa - cos(theta))*c)*across)`,
    data,
  );
  // The mean stress is written in closed form and not as λ div u, so that this holds at ν = 0.5
  // too.
  const stress = bind('2*mu*sym(grad(u)) + ((kI*c - kII*s)/sqrt(2*pi*r) - mu*div(u))*I', {
    ...data,
    u,
  });
  return { u, stress };
}
