import { InputError } from '@cutfem/expressions';
import type { CellSet } from './cell-set.js';
import type { Domain } from './domain.js';
import type { Measure } from './measure.js';

/** A division of some cells into groups, numbered from 0. */
export interface Patches {
  readonly cells: CellSet;
  readonly count: number;
  /** The patch of each of the domain's elements, or −1. */
  readonly elementToPatch: Int32Array;
}

interface Patch {
  readonly elements: number[];
  /** Its share of the surface, in units of a cell's cross-section. */
  size: number;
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

/** Two ways to list an element's neighbours among some: across its faces, and at its vertices. */
function adjacencies(domain: Domain, members: number[]): ((element: number) => number[])[] {
  const { mesh } = domain;
  const verticesOf = (element: number): number[] => {
    const vertices = new Int32Array(mesh.reference.vertices.length);
    mesh.verticesOf(domain.cellOf(element), vertices);
    return [...vertices];
  };
  const atVertex = new Map<number, number[]>();
  for (const element of members) {
    for (const v of verticesOf(element)) atVertex.set(v, [...(atVertex.get(v) ?? []), element]);
  }
  return [
    (element) => mesh.reference.faces.map((_, face) => domain.neighbour(element, face)),
    (element) => verticesOf(element).flatMap((v) => atVertex.get(v) ?? []),
  ];
}

/**
 * Groups the cells along a boundary or an interface into connected patches at least `size` cells
 * long, or in 3D of at least that square's area. Small patches join their smallest neighbour.
 */
export function boundaryPatches(surface: Measure, size = 2): Patches {
  if (!(size >= 0 && size < Infinity))
    throw new InputError(`A patch cannot be ${size} cells long.`);
  const { domain } = surface;
  const least = size ** (domain.dim - 1);
  const patchOf = singlePatches(surface);
  const distinct = (): Patch[] => [...new Set(patchOf.values())];
  // A surface through vertices or along faces can leave two of its cells with no face in common.
  for (const neighboursOf of adjacencies(domain, [...patchOf.keys()])) {
    // Raising the bound by steps lets the smallest go first, which keeps the patches even.
    for (
      let bound = least / 256, step = 0;
      step <= 48;
      step++, bound = Math.min(least, 1.2 * bound)
    ) {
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
  return { cells, count: patches.length, elementToPatch };
}
