import { space } from '@cutfem/geometry';
import type { Domain } from '@cutfem/meshes';
import {
  Cell,
  type Facet,
  type FacetCorner,
  facetsOnFace,
  Rule,
  type Vector,
} from '@cutfem/quadrature';
import type { Data } from '../language/scope.js';
import { checkDrawOptions, type Drawing, type DrawOptions } from './drawing.js';
import { sampleAt } from './point-values.js';

/** A level set's facets come from dividing its cells, by default into about this many boxes in all. */
const BOXES = 3e4;
/** In the plane, a curve is smooth to the eye with about this many segments. */
const SEGMENTS = 4000;
const MAX_RESOLUTION = 8;

/** Whether a segment of a cracked cell lies on a crack or on the body's edge, and is not just the side of a tile. */
function isOutline({ cracks }: Domain, { corners }: Facet, { size }: Cell): boolean {
  const { gap } = space;
  const isBetween = (a: Vector, b: Vector): boolean =>
    corners.every(({ point }) => gap(a, point) + gap(point, b) - gap(a, b) < 1e-6 * size);
  const facesOut = ({ point, normal }: FacetCorner): boolean =>
    !cracks?.isInBody(point.map((x, i) => x + 0.01 * size * normal[i]));
  const onCrack = cracks?.shapes.some(({ facets }) =>
    facets.some(({ corners: [a, b] }) => isBetween(a, b)),
  );
  return onCrack || corners.every(facesOut);
}

function facetsIn(domain: Domain, element: number, cell: Cell, resolution: number): Facet[] {
  const { mesh } = domain;
  const cut = domain.cutOf(element, cell);
  let simplices: Vector[][] | undefined;
  const onFaces = mesh.reference.faces.flatMap((_, face) => {
    const wall = mesh.neighbour(domain.cellOf(element), face) < 0;
    const known = cut.faceFacets?.(face, wall, resolution);
    if (known) return known;
    const rule = new Rule();
    cut.face(face, wall, 0, rule);
    if (rule.count === 0) return [];
    simplices ??= cut.simplices(resolution);
    return facetsOnFace(cell, simplices, face);
  });
  if (domain.isPlain(element)) return onFaces;
  // A cracked cell also draws the sides of its tiles. In 3D the body hides them, but in 2D they
  // must be left out.
  const showsTiles = domain.dim === 2 && domain.isCracked(element);
  const within = cut
    .facets(resolution)
    .filter((own) => !showsTiles || isOutline(domain, own, cell));
  return [...within, ...onFaces];
}

/**
 * Samples fields or formulas on the domain's boundary, as segments or triangles with their named
 * parts. It is all that a picture in 3D needs, and costs far less than {@link draw}.
 */
export function drawBoundary(domain: Domain, fields: Data, options: DrawOptions = {}): Drawing {
  checkDrawOptions('drawBoundary', options);
  const { dim, spaceDim, mesh } = domain;
  const onBoundary = new Set(domain.boundaryElements);
  const elements = domain.active.elements.filter((e) => onBoundary.has(e) || domain.isCracked(e));
  const share = (options.detail ?? 1) / elements.length;
  const affordable = Math.round(dim === 2 ? SEGMENTS * share : Math.cbrt(BOXES * share));
  const resolution = options.resolution ?? Math.max(1, Math.min(MAX_RESOLUTION, affordable));
  const cell = new Cell(mesh.reference);
  const normals: number[] = [];
  const simplices: number[] = [];
  const parts: number[] = [];
  const cells: number[] = [];
  const references = Array.from(elements, (element) => {
    domain.load(element, cell);
    const numbers = new Map<FacetCorner, number>();
    for (const { corners, part } of facetsIn(domain, element, cell, resolution)) {
      parts.push(part);
      cells.push(domain.cellOf(element));
      for (const corner of corners) {
        if (!numbers.has(corner)) {
          numbers.set(corner, normals.length / spaceDim);
          for (let i = 0; i < spaceDim; i++) normals.push(corner.normal[i]);
        }
        simplices.push(numbers.get(corner) as number);
      }
    }
    return Array.from(numbers.keys(), ({ point }) => cell.pullBack(point));
  });
  return {
    dim: dim - 1,
    spaceDim,
    ...sampleAt(domain, elements, references, fields, options.data),
    simplices: Int32Array.from(simplices),
    // A mapped grid's normals are in its own coordinates.
    normals: mesh.map ? undefined : Float64Array.from(normals),
    parts: Int32Array.from(parts),
    cells: Int32Array.from(cells),
  };
}
