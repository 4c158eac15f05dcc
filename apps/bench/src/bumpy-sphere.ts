/** A binary STL of a sphere with bumps, in about this many triangles, and the volume within them. */
export function bumpySphere(triangles: number): {
  bytes: Uint8Array;
  count: number;
  volume: number;
} {
  // Each face of a cube is divided into squares, and blown up onto the surface.
  const steps = Math.round(Math.sqrt(triangles / 12));
  const count = 12 * steps * steps;
  const view = new DataView(new ArrayBuffer(84 + 50 * count));
  view.setUint32(80, count, true);
  const pointAt = (axis: number, side: number, i: number, j: number): number[] => {
    const onFace = [side, side * ((2 * i - steps) / steps), (2 * j - steps) / steps];
    const onCube = [0, 1, 2].map((k) => onFace[(k + 3 - axis) % 3]);
    const [x, y, z] = onCube.map((entry) => entry / Math.hypot(...onCube));
    const radius = 1 + 0.08 * Math.sin(5 * x + 1) * Math.sin(4 * y + 2) * Math.sin(6 * z + 3);
    return [x, y, z].map((entry) => Math.fround(radius * entry));
  };
  let [written, volume] = [0, 0];
  const write = (a: number[], b: number[], c: number[]): void => {
    const start = 84 + 50 * written++ + 12;
    for (const [k, entry] of [...a, ...b, ...c].entries())
      view.setFloat32(start + 4 * k, entry, true);
    for (const [i, j, k] of [
      [0, 1, 2],
      [1, 2, 0],
      [2, 0, 1],
    ])
      volume += (a[i] * (b[j] * c[k] - b[k] * c[j])) / 6;
  };
  for (let face = 0; face < 6; face++) {
    const at = (i: number, j: number): number[] => pointAt(face % 3, face < 3 ? 1 : -1, i, j);
    for (let i = 0; i < steps; i++) {
      for (let j = 0; j < steps; j++) {
        const [near, far] = [at(i, j), at(i + 1, j + 1)];
        write(near, at(i + 1, j), far);
        write(near, far, at(i, j + 1));
      }
    }
  }
  return { bytes: new Uint8Array(view.buffer), count, volume };
}
