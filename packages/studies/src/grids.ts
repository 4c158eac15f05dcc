import { grid, type Mesh } from '@cutfem/meshes';

type CellType = 'cartesian' | 'simplicial';

/** A grid on a square or a cube, with the same range along each axis. */
export function cubeGrid(
  dim: number,
  range: readonly [number, number],
  cells: number,
  type: CellType = 'cartesian',
): Mesh {
  return grid({ box: Array.from({ length: dim }, () => range), cells, type });
}

export function unitSquare(cells: number, type?: CellType): Mesh {
  return cubeGrid(2, [0, 1], cells, type);
}
