import { type Bezier, direction, type Point } from '@cutfem/geometry';

/** (x, y) goes to (a x + c y + e, b x + d y + f), in the order of SVG's `matrix`. */
export type Affine = readonly [number, number, number, number, number, number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];
export const radians = (degrees: number): number => (degrees / 180) * Math.PI;

export function rotation(degrees: number): Affine {
  const [c, s] = direction(radians(degrees % 360));
  return [c, s, -s, c, 0, 0];
}

export function apply([a, b, c, d, e, f]: Affine, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** The last acts first. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce((outer, [a, b, c, d, e, f]) => {
    const [p, q, r, s] = outer;
    const [x, y] = apply(outer, [e, f]);
    return [p * a + r * b, q * a + s * b, p * c + r * d, q * c + s * d, x, y];
  }, IDENTITY);
}

export function moved(curves: readonly Bezier[], map: Affine): Bezier[] {
  return curves.map((curve) => curve.mapped((point) => apply(map, point)));
}
