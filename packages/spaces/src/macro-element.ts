// The element of Burman, Hansbo and Larson, "Cut finite element method for divergence free
// approximation of incompressible flow": linear vectors and one bubble for each face of a macro
// cell. All are linear on its small cells, and have one divergence on the whole of it.

import { checkOptions, InputError } from '@cutfem/expressions';
import { type CellSet, cut, type Domain, MacroMesh, splitSimplices } from '@cutfem/meshes';
import { AXES, Cell, difference, dot, type Vector } from '@cutfem/quadrature';
import type { Component, VectorBasis } from './basis.js';
import { Combinations } from './combination.js';
import { constants } from './constants.js';
import { LagrangeBasis } from './lagrange-basis.js';
import { compacted } from './numbering.js';
import { Space, type SpaceOptions, setAndComponents } from './space.js';

/**
 * The same shape, cut from a mesh in which each active triangle or tetrahedron is split into 6 or
 * 12. {@link macroVectors} and {@link macroConstants} live on it.
 */
export function macroDomain(domain: Domain): Domain {
  if (domain.hasInterface)
    throw new InputError('Macro elements are not available with an interface.');
  const cells = new Set(Array.from(domain.active.elements, (element) => domain.cellOf(element)));
  // With their neighbours, the split mesh has no wall near the shape that the first one lacks.
  for (const element of domain.boundaryElements) {
    for (const face of domain.mesh.reference.faces.keys())
      cells.add(domain.mesh.neighbour(domain.cellOf(element), face));
  }
  cells.delete(-1);
  const mesh = splitSimplices(domain.mesh, [...cells]);
  return cut(mesh, domain.shape, { split: false, rule: domain.rule?.options });
}

export function macroMeshOf({ mesh }: Domain): MacroMesh {
  if (mesh instanceof MacroMesh) return mesh;
  throw new InputError('A macro space needs split cells. Make them with macroDomain(domain).');
}

/** A macro cell as one of its small cells sees it: that has the last face, and lacks the first and the last vertex. */
interface View {
  readonly vertices: readonly Vector[];
  readonly facePoints: readonly Vector[];
  /** The inner point's barycentric coordinates. */
  readonly weights: readonly number[];
  /** Each bubble's value at its face's point, which is a unit vector, and at the inner point. */
  readonly directions: readonly Vector[];
  readonly atCentre: readonly Vector[];
}

const scaled = (vector: Vector, factor: number): Vector => vector.map((entry) => factor * entry);

/** The barycentric coordinates of a face's point in its macro cell. */
function weightsOnFace({ vertices, facePoints }: View, face: number, macro: Cell): number[] {
  for (const [v, vertex] of vertices.entries()) macro.vertices.set(vertex, 3 * v);
  macro.update();
  const [a, b, c] = macro.pullBack(facePoints[face]);
  return [1 - a - b - c, a, b, c].slice(0, vertices.length).with(face, 0);
}

/** Function `dim·v + c` is the hat of vertex v along axis c. The faces' bubbles follow those. */
class MacroBasis implements VectorBasis {
  readonly size: number;
  readonly degree = 1;
  readonly nodes: readonly Vector[];
  readonly components: readonly Component[];
  private readonly mesh: MacroMesh;
  private readonly macro: Cell;
  private last: { element: number; weights: number[][] } | undefined;

  constructor(private readonly domain: Domain) {
    this.mesh = macroMeshOf(domain);
    const { reference, dim } = this.mesh;
    const base = new LagrangeBasis(reference, 1);
    this.size = (dim + 1) ** 2;
    this.nodes = new Array<Vector>(this.size).fill(reference.centre);
    this.macro = new Cell(reference);
    this.components = AXES.slice(0, dim).map((_, c) => ({
      start: 0,
      functions: new Combinations(this.size, base, (element) => this.weightsOf(element)[c]),
    }));
  }

  private viewFrom(element: number): View {
    const { macroCells, points, orders } = this.mesh;
    const cell = this.domain.cellOf(element);
    const m = this.mesh.macroOf(cell);
    const own = macroCells[m];
    const order = orders[cell % orders.length];
    const centre = points[own.centre];
    const vertices = order.map((v) => points[own.vertices[v]]);
    const facePoints = order.map((v) => points[own.facePoints[v]]);
    const weights = order.map((v) => own.weights[v]);
    const rays = facePoints.map((point) => difference(point, centre));
    // A bubble points out of the later of its two cells.
    const scales = rays.map(
      (ray, k) => (own.neighbours[order[k]] < m ? 1 : -1) / Math.sqrt(dot(ray, ray)),
    );
    return {
      vertices,
      facePoints,
      weights,
      directions: rays.map((ray, k) => scaled(ray, scales[k])),
      atCentre: vertices.map((vertex, k) =>
        scaled(difference(centre, vertex), weights[k] * scales[k]),
      ),
    };
  }

  /** By component: each function's values at the small cell's vertices. */
  private weightsOf(element: number): number[][] {
    if (this.last?.element === element) return this.last.weights;
    const { dim } = this.mesh;
    const view = this.viewFrom(element);
    const onFace = weightsOnFace(view, dim, this.macro);
    const weights = this.components.map((_, c) => {
      const values = new Array<number>(this.size * (dim + 1)).fill(0);
      for (let v = 0; v <= dim; v++) {
        const hat = (dim * v + c) * (dim + 1);
        values[hat] = view.weights[v];
        values[hat + 1] = onFace[v];
        if (v > 0 && v < dim) values[hat + 1 + v] = 1;
        const bubble = (dim * (dim + 1) + v) * (dim + 1);
        values[bubble] = view.atCentre[v][c];
        if (v === dim) values[bubble + 1] = view.directions[v][c];
      }
      return values;
    });
    this.last = { element, weights };
    return weights;
  }

  nodesIn(element: number): Vector[] {
    const { vertices, facePoints } = this.viewFrom(element);
    const cell = new Cell(this.mesh.reference);
    this.domain.load(element, cell);
    const points = [
      ...vertices.flatMap((vertex) => this.components.map(() => vertex)),
      ...facePoints,
    ];
    return points.map((point) => cell.pullBack(point));
  }

  directionsOf(element: number): Vector[] {
    const { vertices, directions } = this.viewFrom(element);
    return [...vertices.flatMap(() => AXES.slice(0, this.mesh.dim)), ...directions];
  }

  /** A bubble makes up what the linear part leaves at its face's point. */
  fromNodal(element: number, values: ArrayLike<number>): number[] {
    const { dim } = this.mesh;
    const view = this.viewFrom(element);
    const linear = Array.from(values).slice(0, dim * (dim + 1));
    const bubbles = view.directions.map((direction, face) => {
      const onFace = weightsOnFace(view, face, this.macro);
      return linear.reduce(
        (rest, value, i) => rest - value * onFace[Math.floor(i / dim)] * direction[i % dim],
        values[linear.length + face],
      );
    });
    return [...linear, ...bubbles];
  }

  /** Only face 0 of a small cell can be a wall. */
  functionsOn(): number[] {
    return [...new Array<number>(this.mesh.dim ** 2).keys(), this.size - 1];
  }
}

/** Continuous vectors whose divergence is constant on each macro cell of a {@link macroDomain}. */
export function macroVectors(where: Domain | CellSet): Space {
  const [set] = setAndComponents(where, {});
  const { domain } = set;
  const mesh = macroMeshOf(domain);
  const { dim, macroCells, orders, points } = mesh;
  const basis = new MacroBasis(domain);
  const table = new Int32Array(domain.elementCount * basis.size).fill(-1);
  for (const element of set.elements) {
    let at = element * basis.size;
    const cell = domain.cellOf(element);
    const { vertices, facePoints } = macroCells[mesh.macroOf(cell)];
    const order = orders[cell % orders.length];
    for (const v of order) for (let c = 0; c < dim; c++) table[at++] = dim * vertices[v] + c;
    for (const v of order) table[at++] = dim * facePoints[v];
  }
  return new Space(set, basis, 'continuous', dim, compacted(table, dim * points.length));
}

/** One constant for each macro cell that has some of these cells, in the macro cells' order. */
export function macroConstants(where: Domain | CellSet, options: SpaceOptions = {}): Space {
  checkOptions('macroConstants', options, ['components']);
  const [cells] = setAndComponents(where, options);
  const { domain } = cells;
  const mesh = macroMeshOf(domain);
  const table = new Int32Array(domain.elementCount).map((_, element) =>
    cells.has(element) ? mesh.macroOf(domain.cellOf(element)) : -1,
  );
  const { nodeCount: count, elementToNodes } = compacted(table, mesh.macroCells.length);
  return constants({ cells, count, elementToPatch: elementToNodes }, options);
}
