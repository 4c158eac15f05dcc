import { InputError } from '@cutfem/expressions';
import type { Vector } from '@cutfem/quadrature';
import type { CellSet, Domain, Measure } from '../domain/types.js';

/** A division of some cells into groups, numbered from 0. */
export interface Patches {
  /** The cells that lie in some patch. */
  readonly cells: CellSet;
  /** The number of patches. */
  readonly count: number;
  /** The patch of each of the domain's elements, or −1. */
  readonly elementToPatch: Int32Array;
  /** The plane along each patch's part of the surface. */
  readonly planes: readonly Plane[];
}

/** A plane, or in 2D a line, that stands for a part of a surface. */
interface Plane {
  /** The part's centroid. */
  readonly origin: Vector;
  /** One or two orthonormal vectors across its mean normal. */
  readonly tangents: readonly Vector[];
}

/** The bound on a patch's size rises to its final value in this many steps. */
const STEPS = 30;

interface Patch {
  readonly elements: number[];
  /** Its share of the surface, in units of a cell's cross-section. */
  size: number;
}

function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, entry, i) => sum + entry * b[i], 0);
}

/**
 * An orthonormal basis of the plane perpendicular to a unit normal, from a Householder reflection
 * of the axes.
 */
function tangentsOf(normal: Vector): Vector[] {
  const last = normal.length - 1;
  const mirror = normal.with(last, normal[last] + (normal[last] < 0 ? -1 : 1));
  const factor = 2 / dot(mirror, mirror);
  return mirror
    .slice(0, last)
    .map((own, axis) => mirror.map((entry, i) => Number(i === axis) - factor * own * entry));
}

/**
 * The mean plane of each patch. Normals are summed without regard to their sign, so that the two
 * faces of a thin wall do not cancel.
 */
function planesOf(surface: Measure, elementToPatch: Int32Array, count: number): Plane[] {
  const { dim } = surface.domain;
  const zero = (): number[] => new Array<number>(dim).fill(0);
  const sums = Array.from({ length: count }, () => ({ total: 0, moment: zero(), normal: zero() }));
  const read = surface.reader(1);
  for (let index = 0; index < surface.count; index++) {
    const site = read(index);
    const { rule } = site;
    const sum = sums[elementToPatch[site.elements[0]]];
    for (let q = 0; q < rule.count; q++) {
      const weight = rule.weights[q];
      const position = site.gridPosition(q);
      const normal = Array.from(rule.normals.subarray(3 * q, 3 * q + dim));
      const sign = dot(normal, sum.normal) < 0 ? -1 : 1;
      sum.total += weight;
      for (let i = 0; i < dim; i++) {
        sum.moment[i] += weight * position[i];
        sum.normal[i] += weight * sign * normal[i];
      }
    }
  }
  return sums.map(({ total, moment, normal }) => ({
    origin: moment.map((entry) => entry / total),
    tangents: tangentsOf(normal.map((entry) => entry / Math.hypot(...normal))),
  }));
}

/** One patch for each element that holds some of the surface. */
function singlePatches(surface: Measure): Map<number, Patch> {
  const patches = new Map<number, Patch>();
  const read = surface.reader(1);
  for (let index = 0; index < surface.count; index++) {
    const { elements, cells, rule } = read(index);
    if (rule.count === 0) continue;
    const patch = patches.get(elements[0]) ?? { elements: [elements[0]], size: 0 };
    patch.size += rule.total / cells[0].size ** (surface.domain.dim - 1);
    patches.set(elements[0], patch);
  }
  return patches;
}

/**
 * Two functions that list an element's neighbours: those across its faces, and the members that
 * share a vertex with it.
 */
function adjacencies(domain: Domain, members: number[]): ((element: number) => number[])[] {
  const { mesh } = domain;
  const verticesOf = (element: number): number[] => {
    const vertices = new Int32Array(mesh.reference.vertices.length);
    domain.vertices.load(element, vertices);
    return [...vertices];
  };
  const atVertex = new Map<number, number[]>();
  for (const element of members) {
    for (const v of verticesOf(element)) atVertex.set(v, [...(atVertex.get(v) ?? []), element]);
  }
  return [
    (element) => domain.allNeighbours(element),
    (element) => verticesOf(element).flatMap((v) => atVertex.get(v) ?? []),
  ];
}

/**
 * Groups the cells along a boundary or an interface into connected patches at least `size` cells
 * long, or in 3D of at least that square's area. Small patches join their smallest neighbour.
 * A separate piece of the surface that is smaller than that is one patch.
 */
export function boundaryPatches(surface: Measure, size = 2): Patches {
  if (!(size >= 0 && size < Infinity))
    throw new InputError(`A patch cannot be ${size} cells long.`);
  if (!surface.definition.hasNormal)
    throw new InputError(`Patches divide a boundary or an interface, not ${surface.name}.`);
  const { domain } = surface;
  const least = size ** (domain.dim - 1);
  const patchOf = singlePatches(surface);
  const distinct = (): Patch[] => [...new Set(patchOf.values())];
  // A surface through vertices or along faces can leave two of its cells with no face in common.
  for (const neighboursOf of adjacencies(domain, [...patchOf.keys()])) {
    // The bound rises in steps, so that the smallest patches merge first and all end up of similar
    // size.
    for (let step = STEPS; step >= 0; step--) {
      const bound = least / 1.2 ** step;
      for (const patch of distinct().sort((a, b) => a.size - b.size)) {
        if (patch.size >= bound || patchOf.get(patch.elements[0]) !== patch) continue;
        const others = patch.elements
          .flatMap(neighboursOf)
          .flatMap((element) => patchOf.get(element) ?? [])
          .filter((other) => other !== patch);
        if (others.length === 0) continue;
        const target = others.reduce((a, b) => (b.size < a.size ? b : a));
        target.size += patch.size;
        for (const element of patch.elements) {
          target.elements.push(element);
          patchOf.set(element, target);
        }
      }
    }
  }
  const patches = distinct();
  const elementToPatch = new Int32Array(domain.elementCount).fill(-1);
  for (const [k, { elements }] of patches.entries())
    for (const e of elements) elementToPatch[e] = k;
  const cells = domain.active.filter((e) => patchOf.has(e), `the cells of ${surface.name}`);
  const count = patches.length;
  return { cells, count, elementToPatch, planes: planesOf(surface, elementToPatch, count) };
}
