import type { Classification } from './classification.js';
import type { Mesh } from './mesh.js';

/** Opposed surface up to this is the tip of a corner, which its neighbours do control. */
const CORNER = 0.1;

/**
 * For each cell that the boundary meets, how thick the domain is there, in cells and at most 1.
 * It is twice the volume over the surface in the best of the patches round the cell's vertices:
 * 1 for a sliver beside a full cell, and t/h on a plate of thickness t. A fin is thin even
 * beside a full cell, since a polynomial is not controlled that far from it.
 */
export function relativeThickness(mesh: Mesh, classification: Classification): Float64Array {
  const { cellToElement, elementToCell, boundaryCells, sharesOf } = classification;
  const vertices = new Int32Array(mesh.reference.vertices.length);
  const volume = new Float32Array(mesh.vertexCount);
  const surface = new Float32Array(mesh.vertexCount);
  const spread = (cell: number, amount: number, sums: Float32Array): void => {
    mesh.verticesOf(cell, vertices);
    for (let v = 0; v < vertices.length; v++) sums[vertices[v]] += amount;
  };
  const touches = (cell: number, sums: Float32Array): boolean => {
    mesh.verticesOf(cell, vertices);
    return vertices.some((v) => sums[v] > 0);
  };
  const onBoundary = new Uint8Array(elementToCell.length);
  for (const cell of boundaryCells.keys()) onBoundary[cellToElement[cell]] = 1;
  for (let element = 0; element < elementToCell.length; element++) {
    if (!onBoundary[element]) spread(elementToCell[element], 1, volume);
  }
  const thickness = new Float64Array(elementToCell.length).fill(1);

  // A plain cut beside a whole cell is not thin, and most are such. Only the others need rules.
  const doubtful = [...boundaryCells]
    .filter(([cell, { isPlain }]) => !isPlain || !touches(cell, volume))
    .map(([cell]) => cell);
  const isNeeded = new Float32Array(mesh.vertexCount);
  for (const cell of doubtful) spread(cell, 1, isNeeded);
  for (const cell of [...boundaryCells.keys()].filter((own) => touches(own, isNeeded))) {
    const { volumeFraction, exposure } = sharesOf(cell);
    spread(cell, volumeFraction, volume);
    spread(cell, exposure, surface);
  }
  for (const cell of doubtful) {
    const { volumeFraction, opposed } = sharesOf(cell);
    mesh.verticesOf(cell, vertices);
    const best = vertices.reduce(
      (most, v) => Math.max(most, (2 * volume[v]) / surface[v] || 0),
      1e-30,
    );
    thickness[cellToElement[cell]] = Math.min(
      1,
      best,
      (2 * volumeFraction) / Math.max(0, opposed - CORNER),
    );
  }
  return thickness;
}
