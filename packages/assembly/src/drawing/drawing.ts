import { checkOptions } from '@cutfem/expressions';
import { breaksOf, orientationOf } from '@cutfem/geometry';
import { type Domain, groupByKey, UNSHARED } from '@cutfem/meshes';
import { between, Cell, invert, simplexFrame, type Vector } from '@cutfem/quadrature';
import type { Data } from '../language/scope.js';
import { sampleAt } from './point-values.js';

/** The true domain as small simplices with values at their corners, as the writers in `reports` take it. */
export interface Drawing {
  readonly dim: number;
  /** The coordinates of each point: 3 on a surface, whose `dim` is 2. */
  readonly spaceDim: number;
  readonly points: Float64Array;
  readonly simplices: Int32Array;
  readonly fields: readonly {
    readonly name: string;
    readonly components: number;
    readonly values: Float64Array;
  }[];
  /** In the plane, the edges of the active background cells: x0, y0, x1, y1 for each segment. */
  readonly gridLines?: Float64Array;
  /** In the plane, the whole cells that the boundary cuts, as polygons with `corners` points each. */
  readonly cutCells?: { readonly corners: number; readonly points: Float64Array };
  /** For each simplex, the number of its background cell. */
  readonly cells?: Int32Array;
  /** For each simplex that fills the domain, 1 if its cell is cut and else 0. */
  readonly inCutCell?: Int32Array;
  /** On a boundary: the outward normal at each point, and each simplex's named part or −1. */
  readonly normals?: Float64Array;
  readonly parts?: Int32Array;
  /** Whether pictures in the plane show y downwards. */
  readonly yDown?: boolean;
}

/** The options of {@link draw} and {@link drawBoundary}. */
export interface DrawOptions {
  /** The names in the fields' formulas. */
  readonly data?: Data;
  /**
   * The parts into which each edge of a cell is divided. By default 1 to 8, with more on coarser
   * meshes.
   */
  readonly resolution?: number;
  /** @internal The share of the default number of simplices to aim at. */
  readonly detail?: number;
  /** @internal The domain whose cells make the grid's lines, if not the drawn one. */
  readonly gridOf?: Domain;
}

export function checkDrawOptions(taker: string, options: DrawOptions): void {
  checkOptions(taker, options, ['data', 'resolution', 'detail', 'gridOf']);
}

/**
 * Simplices in one cell that share their corners. All have the orientation of the reference cell.
 */
interface Tiling {
  readonly points: Vector[];
  readonly corners: number[];
}

function tiling(simplices: readonly Vector[][]): Tiling {
  const numbers = new Map<string, number>();
  // Many simplices share a vertex as the same array, which is quicker to look up than its text.
  const seen = new Map<Vector, number>();
  const result: Tiling = { points: [], corners: [] };
  const inverse = new Float64Array(9);
  for (const vertices of simplices) {
    const turn = invert(simplexFrame(vertices), vertices.length - 1, inverse);
    if (turn === 0) continue;
    for (const vertex of turn > 0 ? vertices : [vertices[1], vertices[0], ...vertices.slice(2)]) {
      if (!seen.has(vertex)) {
        const key = vertex.join();
        if (!numbers.has(key)) numbers.set(key, result.points.push(vertex) - 1);
        seen.set(vertex, numbers.get(key) as number);
      }
      result.corners.push(seen.get(vertex) as number);
    }
  }
  return result;
}

/** Straight steps along each edge of a mapped cell. */
const CURVE_STEPS = 4;

/** The points along a loaded cell's edge, with both of its ends. */
function edgeOf({ mesh }: Domain, cell: Cell, from: number, to: number): number[][] {
  const map = mesh.map?.ofShapes;
  const steps = map ? CURVE_STEPS : 1;
  return Array.from({ length: steps + 1 }, (_, k) => {
    const point = between(cell.vertex(from), cell.vertex(to), k / steps);
    return (map?.at(point) ?? point).slice(0, 2);
  });
}

function gridLinesOf(domain: Domain): Float64Array {
  const { reference } = domain.mesh;
  const cell = new Cell(reference);
  const lines: number[] = [];
  for (let element = 0; element < domain.elementCount; element++) {
    domain.load(element, cell);
    for (const [face, { vertices }] of reference.faces.entries()) {
      if (domain.neighbours(element, face).some((next) => next > element)) continue;
      const edge = edgeOf(domain, cell, vertices[0], vertices[1]);
      for (let k = 1; k < edge.length; k++) lines.push(...edge[k - 1], ...edge[k]);
    }
  }
  return Float64Array.from(lines);
}

function cutCellsOf(domain: Domain): Drawing['cutCells'] {
  const { reference } = domain.mesh;
  const cell = new Cell(reference);
  const round = reference.simplex ? [0, 1, 2] : [0, 1, 3, 2];
  const polygons = Array.from(domain.cutCells.elements, (element) => {
    domain.load(element, cell);
    return round.flatMap((from, k) =>
      edgeOf(domain, cell, from, round[(k + 1) % round.length]).slice(1),
    );
  });
  return (
    polygons[0] && { corners: polygons[0].length, points: Float64Array.from(polygons.flat(2)) }
  );
}

/** Samples fields or formulas on the domain, clipped to its boundary, for a picture or a VTU file. */
export function draw(domain: Domain, fields: Data, options: DrawOptions = {}): Drawing {
  checkDrawOptions('draw', options);
  const { dim, spaceDim, mesh } = domain;
  const map = mesh.isoparametric ? undefined : mesh.map;
  const mirrors = map && orientationOf(map, breaksOf(map, mesh.box)) < 0;
  const boxes = (dim === 2 ? 1e5 : 6e4) * (options.detail ?? 1);
  const affordable = Math.floor((boxes / domain.elementCount) ** (1 / dim));
  const resolution = options.resolution ?? Math.max(1, Math.min(dim === 2 ? 8 : 4, affordable));
  const whole = tiling(mesh.reference.subdivide(resolution));
  const ruleKeyOf = (element: number): number =>
    domain.isPlain(element) ? domain.cellKeyOf(element) : UNSHARED;
  const elements = groupByKey(
    domain.active.elements.filter((element) => domain.owns(element)),
    ruleKeyOf,
  );
  const cell = new Cell(mesh.reference);
  const tilings = Array.from(elements, (element) => {
    if (domain.isPlain(element)) return whole;
    domain.load(element, cell);
    return tiling(domain.cutOf(element, cell).simplices(resolution));
  });

  const sampled = sampleAt(
    domain,
    elements,
    tilings.map(({ points }) => points),
    fields,
    options.data,
    (k) => ruleKeyOf(elements[k]),
  );

  const simplices = new Int32Array(tilings.reduce((sum, { corners }) => sum + corners.length, 0));
  const cells = new Int32Array(simplices.length / (dim + 1));
  const inCutCell = new Int32Array(cells.length);
  let pointsDone = 0;
  let cornersDone = 0;
  for (const [k, own] of tilings.entries()) {
    domain.load(elements[k], cell);
    // A cell that is a mirror image of its reference needs each simplex's first two corners exchanged.
    const isMirrored = invert(cell.frame, dim, cell.inverse) < 0 !== !!mirrors;
    const [from, to] = [cornersDone / (dim + 1), (cornersDone + own.corners.length) / (dim + 1)];
    cells.fill(domain.cellOf(elements[k]), from, to);
    inCutCell.fill(Number(domain.isCut(elements[k])), from, to);
    for (let c = 0; c < own.corners.length; c++) {
      const place = c % (dim + 1);
      simplices[cornersDone++] =
        pointsDone + own.corners[isMirrored && place < 2 ? c + 1 - 2 * place : c];
    }
    pointsDone += own.points.length;
  }
  const { gridOf = domain } = options;
  return {
    dim,
    spaceDim,
    ...sampled,
    simplices,
    cells,
    inCutCell,
    ...(spaceDim === 2 && { gridLines: gridLinesOf(gridOf), cutCells: cutCellsOf(gridOf) }),
  };
}
