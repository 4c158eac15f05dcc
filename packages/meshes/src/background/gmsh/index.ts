// From a Gmsh file to a mesh.

import { decodeText, evidentEncoding, InputError } from '@cutfem/expressions';
import { partNameFrom } from '@cutfem/geometry';
import { explicitMesh } from '../explicit/index.js';
import type { Mesh } from '../mesh.js';
import { type CellKind, type ElementType, latticeOrder } from './element-types.js';
import { Scanner } from './scanner.js';
import { type ElementList, MshFile } from './sections.js';

/** The most bytes or characters that a mesh file may have. */
export const MAX_MESH_SIZE: number = 2 ** 28;

/** The scanner reads bytes, since numbers may be binary. Text is given to it in UTF-8. */
function bytesOf(source: string | Uint8Array): Uint8Array {
  if (typeof source !== 'string' && !(source instanceof Uint8Array))
    throw new InputError('A Gmsh file is given as its text, or as its bytes in a Uint8Array.');
  if (source.length > MAX_MESH_SIZE)
    throw new InputError('The file is larger than 256 MiB, the limit for a mesh.');
  if (typeof source === 'string') return new TextEncoder().encode(source);
  const isWide = evidentEncoding(source)?.startsWith('utf-16');
  return isWide ? bytesOf(decodeText(source)) : source;
}

/** Old Mac programs end lines with a carriage return alone. The first line shows it, and binary files never do. */
function withNewlines(bytes: Uint8Array): Uint8Array {
  const [newline, carriageReturn] = [10, 13];
  const start = bytes.subarray(0, 80);
  if (start.includes(newline) || !start.includes(carriageReturn)) return bytes;
  return bytes.map((byte) => (byte === carriageReturn ? newline : byte));
}

const SAVED =
  'Where there are physical groups, Gmsh saves only their elements, so the domain needs one too.';

/** The elements of the highest dimension. */
function cellsOf({ elements }: MshFile): [CellKind, ElementType, ElementList] {
  const dim = Math.max(0, ...[...elements.keys()].map((type) => type.dim));
  if (dim < 2)
    throw new InputError(`The file has no elements of two or three dimensions. ${SAVED}`);
  const found = [...elements].filter(([type]) => type.dim === dim);
  const [[{ kind }]] = found;
  if (kind && found.length === 1) return [kind, ...found[0]];
  throw new InputError(
    `The mesh has ${found.map(([{ name }]) => name).join(' and ')}. Its cells must be of one kind: ` +
      'triangles, quadrilaterals, tetrahedra or hexahedra.',
  );
}

/**
 * The faces of each physical group of boundary facets. `numbers` gives each of the file's nodes its
 * vertex in the mesh, or −1.
 */
function partsOf(
  file: MshFile,
  dim: number,
  corners: number,
  numbers: Int32Array,
): Record<string, number[][]> {
  const parts = new Map<string, { given?: string; faces: number[][] }>();
  for (const [type, { nodes, groups }] of file.elements) {
    if (type.dim !== dim - 1 || type.corners !== corners) continue;
    for (const [k, tags] of groups.entries()) {
      const face = nodes.slice(k * type.size, k * type.size + corners).map((node) => numbers[node]);
      for (const tag of tags) {
        const given = file.names.get(`${type.dim} ${tag}`);
        const name = partNameFrom(given || String(tag), 'group');
        const part = parts.get(name) ?? { given, faces: [] };
        if (part.given !== given)
          throw new InputError(`Two physical groups would both be called ${name}. Rename one.`);
        part.faces.push(face);
        parts.set(name, part);
      }
    }
  }
  return Object.fromEntries([...parts].map(([name, { faces }]) => [name, faces]));
}

/** Adds the nodes that a serendipity cell lacks, in the middles of its faces and of itself, where its own map puts them. */
function completer(kind: CellKind, vertices: number[][]): (cell: number[]) => void {
  const known = new Map<string, number>();
  const missing = [...kind.faces, [...kind.corners.keys()]].map((corners) => ({
    corners,
    edges: kind.edges.flatMap((ends, k) =>
      ends.every((end) => corners.includes(end)) ? kind.corners.length + k : [],
    ),
  }));
  return (cell) => {
    for (const { corners, edges } of missing) {
      const key = corners
        .map((k) => cell[k])
        .sort()
        .join();
      if (!known.has(key)) {
        const total = (nodes: readonly number[], i: number): number =>
          nodes.reduce((sum, k) => sum + vertices[cell[k]][i], 0);
        const share = 2 / corners.length;
        const middle = vertices[0].map((_, i) => share * total(edges, i) - total(corners, i) / 4);
        known.set(key, vertices.push(middle) - 1);
      }
      cell.push(known.get(key) as number);
    }
  };
}

/** Refuses a mesh of triangles or quadrilaterals that does not lie in a plane of constant z. */
function checkPlane({ coordinates, nodeTags }: MshFile, nodes: readonly number[]): void {
  const size = coordinates.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const height = (node: number): number => coordinates[3 * node + 2];
  const off = nodes.find((node) => Math.abs(height(node) - height(nodes[0])) > 1e-10 * size);
  if (off === undefined) return;
  throw new InputError(
    `The mesh has no volume elements, and is not in a plane of constant z: see nodes ${nodeTags[nodes[0]]} and ${nodeTags[off]}. ${SAVED}`,
  );
}

/**
 * The mesh in a Gmsh file of format 2.2 or 4.1, ASCII or binary. Its physical groups of boundary
 * facets become named parts of the boundary.
 */
export function readGmsh(source: string | Uint8Array): Mesh {
  const file = new MshFile(new Scanner(withNewlines(bytesOf(source))));
  const [kind, type, { tags, nodes }] = cellsOf(file);
  const { dim, size, corners } = type;
  if (dim === 2) checkPlane(file, nodes);

  const numbers = new Int32Array(file.nodeTags.length).fill(-1);
  const vertices: number[][] = [];
  const labels = { cells: [] as number[], vertices: [] as number[] };
  for (const node of nodes) {
    if (numbers[node] >= 0) continue;
    numbers[node] = vertices.push(file.coordinates.slice(3 * node, 3 * node + dim)) - 1;
    labels.vertices.push(file.nodeTags[node]);
  }

  const order = latticeOrder(kind, type.order);
  const complete = order.length > size ? completer(kind, vertices) : undefined;
  const seen = new Set<string>();
  const cells: number[][] = [];
  for (const [k, tag] of tags.entries()) {
    const cell = nodes.slice(k * size, (k + 1) * size).map((node) => numbers[node]);
    // Format 2.2 repeats an element for each physical group that it is in.
    const key = cell.slice(0, corners).sort().join();
    if (seen.has(key)) continue;
    seen.add(key);
    complete?.(cell);
    cells.push(order.map((place) => cell[place]));
    labels.cells.push(tag);
  }
  const faceCorners = corners === dim + 1 ? dim : corners / 2;
  return explicitMesh({ vertices, cells, labels, parts: partsOf(file, dim, faceCorners, numbers) });
}
