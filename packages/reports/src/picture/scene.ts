// What a camera sees of triangles in space: a depth buffer, with shading and outlines.
import { vec3 } from 'gl-matrix';
import type { Drawing } from '../data.js';
import { type Bitmap, type Colour, INK, WHITE } from './bitmap.js';
import { type Camera, type Frame, turned } from './camera.js';

/** In the camera's axes: from above the eye's left. */
const LIGHT = vec3.normalize([], [-0.28, -0.3, 0.91]);
/** The brightness of a face that the light grazes. More contrast would falsify the colours. */
const AMBIENT = 0.62;
/** Normals that part by more than 25° meet in a sharp edge. */
const SHARP = Math.cos((25 * Math.PI) / 180);
/** In samples: a step in the surface of this height is outlined. */
const STEP = 4;
/** In samples: triangles overlap by this much, since those of neighbouring cells need not match. */
const OVERLAP = 0.35;
const MAX_OVERLAP = 3;
const EDGE_OPACITY = 0.85;
/** On colours of less brightness, edges are drawn light. */
const DARK = 48;
const LIGHT_EDGE = 0x9a9aa8;

export class Scene {
  readonly camera: Camera;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** At each sample, by rows: the nearest triangle, or −1. */
  readonly triangles: Int32Array;
  /** The samples in a row. */
  readonly columns: number;
  /** Along each side of a pixel. */
  readonly samples: number;
  private readonly depths: Float32Array;
  /** At each sample, the weights of its triangle's second and third corners. */
  private readonly weights: Float32Array;
  private readonly normals: Float32Array;

  constructor(
    private readonly drawing: Drawing,
    { camera, pixels, width, height, samples }: Frame,
  ) {
    this.camera = camera;
    this.samples = samples;
    this.width = width;
    this.height = height;
    this.columns = samples * width;
    const count = this.columns * samples * height;
    this.triangles = new Int32Array(count).fill(-1);
    this.depths = new Float32Array(count).fill(-Infinity);
    this.weights = new Float32Array(2 * count);
    this.normals = new Float32Array(3 * count);
    const points = pixels.map((value) => samples * value);
    const normals = drawing.normals && turned(drawing.normals, camera);
    for (let k = 0; k < drawing.simplices.length / 3; k++)
      this.addTriangle(k, points, normals ? this.overlapOf(k, points, normals) : OVERLAP);
    this.findNormals(points, normals);
  }

  /** Interpolates values at the drawing's points, or one entry of each `stride`. */
  valueAt(sample: number, values: Float64Array, stride = 1, entry = 0): number {
    const { simplices } = this.drawing;
    const first = 3 * this.triangles[sample];
    const s = this.weights[2 * sample];
    const t = this.weights[2 * sample + 1];
    return (
      (1 - s - t) * values[stride * simplices[first] + entry] +
      s * values[stride * simplices[first + 1] + entry] +
      t * values[stride * simplices[first + 2] + entry]
    );
  }

  /** Outlines the silhouette and sharp edges, and the borders between triangles of unlike `groups`. */
  paint(
    canvas: Bitmap,
    left: number,
    top: number,
    colourAt: (sample: number) => Colour,
    groups?: Int32Array,
  ): void {
    const { columns, triangles, normals } = this;
    const n = this.samples;
    const edges = this.edges(groups);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) {
        let [shadow, onEdge] = [0, 0];
        // Blending the k-th sample with weight 1/k leaves the mean of them all.
        for (let k = 0; k < n * n; k++) {
          const at = (n * y + Math.floor(k / n)) * columns + n * x + (k % n);
          canvas.blend(left + x, top + y, triangles[at] < 0 ? WHITE : colourAt(at), 1 / (k + 1));
          onEdge += edges[at];
          if (triangles[at] < 0) continue;
          const lit =
            LIGHT[0] * normals[3 * at] +
            LIGHT[1] * normals[3 * at + 1] +
            LIGHT[2] * normals[3 * at + 2];
          shadow += (1 - AMBIENT) * (1 - Math.max(0, lit));
        }
        if (shadow > 0) canvas.blend(left + x, top + y, 0, shadow / (n * n));
        if (onEdge === 0) continue;
        const ink = canvas.brightness(left + x, top + y) < DARK ? LIGHT_EDGE : INK;
        canvas.blend(left + x, top + y, ink, (EDGE_OPACITY * onEdge) / (n * n));
      }
    }
  }

  /** A gap beside a chord is as wide as the curved surface stands off it: its length × its turn / 8. */
  private overlapOf(triangle: number, points: Float64Array, normals: Float64Array): number {
    const { simplices } = this.drawing;
    let sagitta = 0;
    for (let k = 0; k < 3; k++) {
      const a = 3 * simplices[3 * triangle + k];
      const b = 3 * simplices[3 * triangle + ((k + 1) % 3)];
      if (normals[a + 2] < 0) return OVERLAP;
      let bow = 0;
      for (let i = 0; i < 3; i++)
        bow += (points[b + i] - points[a + i]) * (normals[b + i] - normals[a + i]);
      sagitta = Math.max(sagitta, Math.abs(bow) / 8);
    }
    return Math.min(MAX_OVERLAP, OVERLAP + sagitta);
  }

  private addTriangle(triangle: number, p: Float64Array, overlap: number): void {
    const { simplices } = this.drawing;
    const { columns, depths } = this;
    const a = 3 * simplices[3 * triangle];
    const b = 3 * simplices[3 * triangle + 1];
    const c = 3 * simplices[3 * triangle + 2];
    const bx = p[b] - p[a];
    const by = p[b + 1] - p[a + 1];
    const cx = p[c] - p[a];
    const cy = p[c + 1] - p[a + 1];
    const determinant = bx * cy - by * cx;
    if (!(Math.abs(determinant) > 1e-6)) return;
    const slack = overlap / Math.abs(determinant);
    const sLeast = -slack * Math.sqrt(cx * cx + cy * cy);
    const tLeast = -slack * Math.sqrt(bx * bx + by * by);
    const sumMost = 1 + slack * Math.sqrt((bx - cx) ** 2 + (by - cy) ** 2);
    const iFirst = Math.max(0, Math.ceil(p[a] + Math.min(0, bx, cx) - overlap));
    const iLast = Math.min(columns - 1, p[a] + Math.max(0, bx, cx) + overlap);
    const jFirst = Math.max(0, Math.ceil(p[a + 1] + Math.min(0, by, cy) - overlap));
    const jLast = Math.min(depths.length / columns - 1, p[a + 1] + Math.max(0, by, cy) + overlap);
    for (let j = jFirst; j <= jLast; j++) {
      for (let i = iFirst; i <= iLast; i++) {
        let s = ((i - p[a]) * cy - (j - p[a + 1]) * cx) / determinant;
        let t = ((j - p[a + 1]) * bx - (i - p[a]) * by) / determinant;
        if (s < sLeast || t < tLeast || s + t > sumMost) continue;
        let depth = (1 - s - t) * p[a + 2] + s * p[b + 2] + t * p[c + 2];
        if (s < 0 || t < 0 || s + t > 1) {
          // The overlap lies a step back, so that it fills gaps and hides nothing that is near.
          const total = Math.max(s, 0) + Math.max(t, 0) + Math.max(1 - s - t, 0);
          s = Math.max(s, 0) / total;
          t = Math.max(t, 0) / total;
          depth = Math.min(depth, Math.max(p[a + 2], p[b + 2], p[c + 2])) - STEP / 2;
        }
        const at = j * columns + i;
        if (depth <= depths[at]) continue;
        depths[at] = depth;
        this.triangles[at] = triangle;
        this.weights[2 * at] = s;
        this.weights[2 * at + 1] = t;
      }
    }
  }

  /** Unit normals that face the eye: the drawing's own, or else its triangles'. */
  private findNormals(points: Float64Array, given: Float64Array | undefined): void {
    const { triangles, normals } = this;
    const flat = [0, 0, 0];
    let flatOf = -1;
    for (let at = 0; at < triangles.length; at++) {
      if (triangles[at] < 0) continue;
      if (!given && triangles[at] !== flatOf) {
        flatOf = triangles[at];
        const [a, b, c] = this.drawing.simplices.subarray(3 * flatOf, 3 * flatOf + 3);
        const side = (to: number): number[] =>
          [0, 1, 2].map((i) => points[3 * to + i] - points[3 * a + i]);
        vec3.cross(flat, side(b), side(c));
      }
      const x = given ? this.valueAt(at, given, 3, 0) : flat[0];
      const y = given ? this.valueAt(at, given, 3, 1) : flat[1];
      const z = given ? this.valueAt(at, given, 3, 2) : flat[2];
      const scale = (z < 0 ? -1 : 1) / (Math.sqrt(x * x + y * y + z * z) || 1);
      normals[3 * at] = scale * x;
      normals[3 * at + 1] = scale * y;
      normals[3 * at + 2] = scale * z;
    }
  }

  private edges(groups: Int32Array | undefined): Uint8Array {
    const { columns, triangles, depths, normals } = this;
    const differ = (a: number, b: number, axis: number): boolean => {
      if (triangles[a] === triangles[b]) return false;
      if (triangles[a] < 0 || triangles[b] < 0) return true;
      if (groups && groups[triangles[a]] !== groups[triangles[b]]) return true;
      let cosine = 0;
      for (let i = 0; i < 3; i++) cosine += normals[3 * a + i] * normals[3 * b + i];
      // How far one sample lies off the other's tangent plane.
      const height = normals[3 * a + axis] + normals[3 * a + 2] * (depths[b] - depths[a]);
      return cosine < SHARP || Math.abs(height) > STEP;
    };
    const marks = new Uint8Array(triangles.length);
    for (let at = 0; at < triangles.length - columns; at++) {
      if ((at + 1) % columns > 0 && differ(at, at + 1, 0)) marks[at] = marks[at + 1] = 1;
      if (differ(at, at + columns, 1)) marks[at] = marks[at + columns] = 1;
    }
    return marks;
  }
}
