import type { Elements } from './elements.js';
import type { ElementVertices } from './separation.js';

/**
 * Up to this much opposed surface is taken for the tip of a corner, and not a fin. A corner's
 * neighbours do control its polynomial.
 */
const CORNER = 0.1;

/**
 * For each cell that the boundary meets, how thick the domain is there, in cells and at most 1.
 * It is twice the volume over the surface in the best of the patches round the cell's vertices:
 * 1 for a sliver beside a full cell, and t/h on a plate of thickness t. A fin is thin even
 * beside a full cell, since a polynomial is not controlled that far from it.
 */
export function relativeThickness(elements: Elements, numbering: ElementVertices): Float64Array {
  const { mesh, onBoundary, count } = elements;
  const vertices = new Int32Array(mesh.reference.vertices.length);
  const [volume, surface, isNeeded] = [0, 1, 2].map(() => new Float32Array(numbering.count));
  const spread = (element: number, amount: number, sums: Float32Array): void => {
    numbering.load(element, vertices);
    for (let v = 0; v < vertices.length; v++) sums[vertices[v]] += amount;
  };
  const touches = (element: number, sums: Float32Array): boolean => {
    numbering.load(element, vertices);
    return vertices.some((v) => sums[v] > 0);
  };
  const thickness = new Float64Array(count);
  for (const element of onBoundary.keys()) thickness[element] = 1;
  for (let element = 0; element < count; element++)
    if (thickness[element] === 0) spread(element, 1, volume);
  thickness.fill(1);

  // A nearly flat cut that touches a whole cell is not thin, and most cuts are of that kind. Only
  // the others need rules.
  const doubtful = [...onBoundary]
    .filter(([element, { facing }]) => !facing || !touches(element, volume))
    .map(([element]) => element);
  for (const element of doubtful) spread(element, 1, isNeeded);
  for (const element of [...onBoundary.keys()].filter((own) => touches(own, isNeeded))) {
    const { volumeFraction, exposure } = elements.sharesOf(element);
    spread(element, volumeFraction, volume);
    spread(element, exposure, surface);
  }
  for (const element of doubtful) {
    const { volumeFraction, opposed } = elements.sharesOf(element);
    numbering.load(element, vertices);
    const best = vertices.reduce(
      (most, v) => Math.max(most, (2 * volume[v]) / surface[v] || 0),
      1e-30,
    );
    const ofFin = opposed > CORNER ? (2 * volumeFraction) / (opposed - CORNER) : 1;
    thickness[element] = Math.max(1e-30, Math.min(1, best, ofFin));
  }
  return thickness;
}
