// A face's surface as a smooth map from a plane in which lengths are roughly true, so that one
// tolerance serves curves in space and in the parameters.

import { type Point, space } from '@cutfem/geometry';
import type { BRepAdaptor_Surface, gp_Pnt, gp_Vec, TopoDS_Face } from 'replicad-opencascadejs';
import type { Kernel } from './kernel.js';

export const coordinatesOf = (own: gp_Pnt | gp_Vec): Point => [own.X(), own.Y(), own.Z()];

/** By kind of surface, whether each parameter is an angle round a circle. */
const ANGLES: Readonly<Record<string, readonly boolean[]>> = {
  GeomAbs_Cylinder: [true, false],
  GeomAbs_Cone: [true, false],
  GeomAbs_Sphere: [true, true],
  GeomAbs_Torus: [true, true],
  GeomAbs_SurfaceOfRevolution: [true, false],
};

export class Chart {
  readonly isFlat: boolean;
  readonly isAngle: readonly boolean[];
  /** About the length of a unit step in each of the surface's own parameters. */
  readonly stretch: readonly number[];
  private readonly origin: Point;
  private readonly surface: BRepAdaptor_Surface;
  private readonly point: gp_Pnt;
  private readonly slopes: readonly gp_Vec[];

  constructor(
    private readonly kernel: Kernel,
    face: TopoDS_Face,
  ) {
    const surface = new kernel.BRepAdaptor_Surface(face, true);
    this.surface = surface;
    this.point = new kernel.gp_Pnt();
    this.slopes = [new kernel.gp_Vec(), new kernel.gp_Vec()];
    this.isFlat = surface.GetType() === kernel.GeomAbs_SurfaceType.GeomAbs_Plane;
    this.isAngle = ANGLES[surface.GetType()] ?? [false, false];
    const [u0, v0] = [surface.FirstUParameter(), surface.FirstVParameter()];
    const [width, height] = [surface.LastUParameter() - u0, surface.LastVParameter() - v0];
    this.origin = [u0, v0];
    const stretch = [0, 0];
    for (let k = 0; k < 9; k++) {
      const [s, t] = [0.1 + 0.4 * (k % 3), 0.1 + 0.4 * Math.floor(k / 3)];
      surface.D1(u0 + s * width, v0 + t * height, this.point, this.slopes[0], this.slopes[1]);
      for (const axis of [0, 1]) stretch[axis] += this.slopes[axis].Magnitude() / 9;
    }
    this.stretch = this.isFlat ? [1, 1] : stretch;
  }

  fromParameters(u: number, v: number): Point {
    return [(u - this.origin[0]) * this.stretch[0], (v - this.origin[1]) * this.stretch[1]];
  }

  at([a, b]: Point): Point {
    const { origin, stretch } = this;
    this.surface.D0(origin[0] + a / stretch[0], origin[1] + b / stretch[1], this.point);
    return coordinatesOf(this.point);
  }

  /** The place nearest to a point in space, from one near it. `undefined` at a pole, where that is not clear. */
  nearest(target: Point, start: Point): Point | undefined {
    const { origin, stretch, point, slopes } = this;
    let [a, b] = start;
    for (let step = 0; step < 8; step++) {
      this.surface.D1(
        origin[0] + a / stretch[0],
        origin[1] + b / stretch[1],
        point,
        slopes[0],
        slopes[1],
      );
      const offset = space.minus(target, coordinatesOf(point));
      const [p, q] = slopes.map((slope, axis) =>
        coordinatesOf(slope).map((x) => x / stretch[axis]),
      );
      const [pp, pq, qq] = [space.dot(p, p), space.dot(p, q), space.dot(q, q)];
      const [alongP, alongQ] = [space.dot(offset, p), space.dot(offset, q)];
      const area = pp * qq - pq * pq;
      if (!(area > 1e-4)) return undefined;
      const [da, db] = [(alongP * qq - alongQ * pq) / area, (alongQ * pp - alongP * pq) / area];
      [a, b] = [a + da, b + db];
      if (Math.hypot(da, db) < 1e-10) return [a, b];
    }
    return undefined;
  }

  /** Where the surface is not smooth along an axis: at its knots. */
  knots(axis: number): number[] {
    const { kernel, surface } = this;
    const smooth = kernel.GeomAbs_Shape.GeomAbs_CN;
    const count = axis === 0 ? surface.NbUIntervals(smooth) : surface.NbVIntervals(smooth);
    const ends = new kernel.NCollection_Array1_double(1, count + 1);
    if (axis === 0) surface.UIntervals(ends, smooth);
    else surface.VIntervals(ends, smooth);
    return Array.from(
      { length: count - 1 },
      (_, k) => (ends.Value(k + 2) - this.origin[axis]) * this.stretch[axis],
    );
  }
}
