import { invert, mapPoint, type Vector, zeroFrame } from './frame.js';
import type { ReferenceCell } from './reference.js';
import { addGaussRule, type Rule } from './rule.js';

/** A background cell: an affine image of a reference cell. Meshes refill one as they go. */
export class Cell {
  /** Three coordinates per vertex, bit for bit the same in every cell that shares the vertex. */
  readonly vertices: Float64Array;
  /**
   * From reference to physical coordinates: the origin, and then the image of each of three axes.
   */
  readonly frame: number[] = zeroFrame();
  /** `inverse[3j + i]` is ∂tⱼ/∂xᵢ. */
  readonly inverse: Float64Array = new Float64Array(9);
  /** The cell's volume over the reference cell's. */
  jacobian = 0;
  /** `h`: the side of the cube, or the leg of the right simplex, of equal volume. */
  size = 0;

  /** @internal */
  constructor(
    /** The unit box or simplex that it is an image of. */
    readonly reference: ReferenceCell,
  ) {
    this.vertices = new Float64Array(3 * reference.vertices.length);
  }

  /** @internal Sets the map from the vertices. */
  update(): void {
    const { dim, simplex } = this.reference;
    const { frame, vertices } = this;
    for (let i = 0; i < dim; i++) {
      frame[i] = vertices[i];
      for (let j = 0; j < dim; j++) {
        frame[3 + 3 * j + i] = vertices[3 * (simplex ? j + 1 : 1 << j) + i] - vertices[i];
      }
    }
    this.jacobian = Math.abs(invert(frame, dim, this.inverse));
    this.size = dim === 2 ? Math.sqrt(this.jacobian) : Math.cbrt(this.jacobian);
  }

  /** @internal Makes it the box that starts at plane `index[i]` along each axis i. */
  setBox(planes: readonly ArrayLike<number>[], index: ArrayLike<number>): void {
    const { dim } = this.reference;
    const { frame, vertices, inverse } = this;
    let jacobian = 1;
    for (let i = 0; i < dim; i++) {
      const low = planes[i][index[i]];
      const high = planes[i][index[i] + 1];
      for (let v = 0; v < 1 << dim; v++) vertices[3 * v + i] = (v >> i) & 1 ? high : low;
      frame[i] = low;
      for (let j = 0; j < dim; j++) {
        frame[3 + 3 * j + i] = i === j ? high - low : 0;
        inverse[3 * j + i] = i === j ? 1 / (high - low) : 0;
      }
      jacobian *= high - low;
    }
    if (jacobian !== this.jacobian)
      this.size = dim === 2 ? Math.sqrt(jacobian) : Math.cbrt(jacobian);
    this.jacobian = jacobian;
  }

  /** @internal Turns a box about the origin, so that its edges lie along some orthonormal axes. */
  turn(axes: readonly Vector[]): void {
    const { dim } = this.reference;
    const { frame, vertices, inverse } = this;
    for (let at = 0; at < vertices.length; at += 3) {
      const [a, b, c] = [vertices[at], vertices[at + 1], vertices[at + 2]];
      for (let i = 0; i < dim; i++)
        vertices[at + i] = a * axes[0][i] + b * axes[1][i] + c * axes[2][i];
    }
    for (let j = 0; j < dim; j++) {
      const length = frame[3 + 4 * j];
      frame[j] = vertices[j];
      for (let i = 0; i < dim; i++) {
        frame[3 + 3 * j + i] = length * axes[j][i];
        inverse[3 * j + i] = axes[j][i] / length;
      }
    }
  }

  /** A vertex, by its number in the reference cell. */
  vertex(v: number): Vector {
    return [this.vertices[3 * v], this.vertices[3 * v + 1], this.vertices[3 * v + 2]];
  }

  /** Its centroid. */
  get centre(): Vector {
    return mapPoint(this.frame, this.reference.centre);
  }

  /** Its whole area or volume, cut or not. */
  get volume(): number {
    return this.jacobian * this.reference.volume;
  }

  /** @internal */
  boundingBox(low: Float64Array, high: Float64Array): void {
    low.fill(Infinity);
    high.fill(-Infinity);
    for (let k = 0; k < this.vertices.length; k++) {
      low[k % 3] = Math.min(low[k % 3], this.vertices[k]);
      high[k % 3] = Math.max(high[k % 3], this.vertices[k]);
    }
  }

  /** The reference coordinates of a physical point. */
  pullBack(point: Vector): Vector {
    const { inverse, frame } = this;
    const offset = [0, 1, 2].map((i) => (point[i] ?? 0) - frame[i]);
    return [0, 3, 6].map(
      (j) => inverse[j] * offset[0] + inverse[j + 1] * offset[1] + inverse[j + 2] * offset[2],
    );
  }

  /** A face's outward unit normal, and its size over that of its reference cell (Nanson's formula). */
  faceGeometry(face: number): { normal: Vector; scale: number } {
    const [a, b, c] = this.reference.faces[face].normal;
    const scaled = [0, 1, 2].map(
      (i) => this.inverse[i] * a + this.inverse[3 + i] * b + this.inverse[6 + i] * c,
    );
    const length = Math.hypot(...scaled);
    return { normal: scaled.map((entry) => entry / length), scale: length * this.jacobian };
  }

  /** `hn`: the cell's size along a unit vector. It is `h` for a cube, whatever the direction. */
  sizeAlong(x: number, y: number, z: number): number {
    const { inverse } = this;
    const a = inverse[0] * x + inverse[1] * y + inverse[2] * z;
    const b = inverse[3] * x + inverse[4] * y + inverse[5] * z;
    const c = inverse[6] * x + inverse[7] * y + inverse[8] * z;
    const squares = a * a + b * b + c * c;
    return 1 / Math.sqrt(this.reference.simplex ? (squares + (a + b + c) ** 2) / 2 : squares);
  }

  /** @internal Adds a rule on the whole cell. */
  addRule(order: number, out: Rule): void {
    addGaussRule(this.reference, order, this.reference.identity, this.jacobian, out);
  }

  /** @internal Adds a rule on a whole face. */
  addFaceRule(face: number, order: number, out: Rule): void {
    const { normal, scale } = this.faceGeometry(face);
    const start = out.count;
    addGaussRule(this.reference.base, order, this.reference.faces[face].frame, scale, out);
    for (let q = start; q < out.count; q++) out.setNormal(q, normal[0], normal[1], normal[2]);
    out.markFlat(start);
  }
}
