import { checkOptions, InputError } from '@cutfem/expressions';
import type { GridMap } from '@cutfem/geometry';
import { entryOf } from '@cutfem/geometry';
import { Cell } from '@cutfem/quadrature';
import { periodsOf } from '../closed-axes.js';
import type { Mesh } from '../mesh.js';
import { AffineMesh, isAffine } from './affine.js';
import { CellBoxes } from './boxes.js';
import { IsoparametricMesh } from './isoparametric.js';
import { type Connectivity, Topology } from './topology.js';

export type { Connectivity };

/**
 * A conforming mesh from its vertices and cells. If these are all affine, shapes can cut it, and a
 * `map` bends it as it does a grid. Otherwise they are isoparametric, and the mesh is its own domain.
 */
export function explicitMesh(connectivity: Connectivity, options: { map?: GridMap } = {}): Mesh {
  checkOptions('explicitMesh', options, ['map']);
  checkOptions('a connectivity', connectivity, ['vertices', 'cells', 'parts', 'labels']);
  const { map } = options;
  const topology = new Topology(connectivity);
  const boxes = new CellBoxes(topology);
  const { dim } = topology.reference;
  if (map && (map.dim !== dim || map.knots))
    throw new InputError(
      `The map of this mesh must be ${dim}D, and no NURBS, whose knots need a grid.`,
    );
  if (isAffine(topology, boxes)) return new AffineMesh(topology, boxes, connectivity.parts, map);
  if (map) throw new InputError('A mesh of curved or non-affine cells takes no map.');
  return new IsoparametricMesh(topology, boxes, connectivity.parts);
}

function rowsOf(values: Float64Array | Int32Array, stride: number, length: number): number[][] {
  return Array.from({ length: values.length / stride }, (_, row) =>
    Array.from(values.subarray(stride * row, stride * row + length)),
  );
}

/** The vertices and cells of any mesh. */
export function connectivityOf(mesh: Mesh): { vertices: number[][]; cells: number[][] } {
  if (mesh.isoparametric) {
    const { coordinates, nodes, size } = mesh.isoparametric.topology;
    return { vertices: rowsOf(coordinates, 3, mesh.dim), cells: rowsOf(nodes, size, size) };
  }
  const cell = new Cell(mesh.reference);
  const numbers = new Int32Array(mesh.reference.vertices.length);
  const vertices = Array.from({ length: mesh.vertexCount }, () => mesh.box.map(([low]) => low));
  // In its own coordinates a closed grid is cut open, so a vertex on the seam is at several places.
  const places = periodsOf(mesh).some(Boolean) ? new Map<string, number>() : undefined;
  const cells = Array.from({ length: mesh.cellCount }, (_, c) => {
    mesh.load(c, cell);
    mesh.verticesOf(c, numbers);
    for (let v = 0; places && v < numbers.length; v++)
      numbers[v] = entryOf(places, cell.vertex(v).join(), () => places.size);
    for (const [v, number] of numbers.entries())
      vertices[number] = cell.vertex(v).slice(0, mesh.dim);
    return [...numbers];
  });
  return { vertices, cells };
}
