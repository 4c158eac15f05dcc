// Buffa, Puppi and Vázquez's operator R of minimal stabilisation, as a space: a bad cell drops its own
// functions, and takes those of its root, continued as polynomials of the physical coordinates.

import { checkOptions, InputError } from '@cutfem/expressions';
import { type AgglomerationOptions, agglomerate } from '@cutfem/meshes';
import type { Basis, Functions } from './basis.js';
import { Combinations } from './combination.js';
import { Projection } from './physical-polynomials.js';
import { type Combination, DROPPED, Space } from './space.js';

/** The same functions on some elements, and zero on the others. `areAlike` says whether translates share them. */
function only(
  functions: Functions,
  accept: (element: number) => boolean,
  areAlike = true,
): Functions {
  const { size } = functions;
  return {
    size,
    tabulator(arena, derivatives, tables, capacity) {
      const inner = functions.tabulator(arena, derivatives, tables, capacity);
      return {
        tabulate(element, cell, shape, points, first, count, ld) {
          if (accept(element))
            inner.tabulate(element, cell, areAlike ? shape : -1, points, first, count, ld);
          else for (const table of tables) arena.doubles.fill(0, table / 8, table / 8 + size * ld);
        },
      };
    },
  };
}

function extendedBasis(
  { basis, set, components }: Space,
  rootOf: (element: number) => number,
): Basis {
  const borrows = (element: number): boolean => rootOf(element) !== element;
  const own = (functions: Functions): Functions => only(functions, (element) => !borrows(element));
  const used = new Set(set.elements.filter(borrows).map(rootOf));
  const roots = set.filter((element) => used.has(element), 'the roots');
  const borrowed = (c: number): Functions => {
    const projection = new Projection(basis, c, roots, rootOf);
    const weightsOf = (element: number): Float64Array => projection.weightsOn(rootOf(element));
    return only(new Combinations(basis.size, projection.polynomials, weightsOf), borrows, false);
  };
  const shared = basis.components ? undefined : borrowed(0);
  const changes = {
    ...(basis.components
      ? {
          components: basis.components.map((part) => ({ ...part, functions: own(part.functions) })),
        }
      : { tabulator: own(basis).tabulator }),
    // No two bad cells are taken to be alike.
    variantOf: (element: number) =>
      borrows(element) ? -2 - element : (basis.variantOf?.(element) ?? 0),
    extension: {
      of: basis,
      covers: borrows,
      components: Array.from({ length: components }, (_, c) =>
        shared
          ? { start: c * basis.size, functions: shared }
          : { start: 0, functions: borrowed(c) },
      ),
    },
  };
  return Object.assign(Object.create(basis), changes);
}

/**
 * The functions that equal the space's on the good cells. On a bad cell each is its L² projection on
 * the root, continued as a polynomial, and so it jumps between cells. By default every cut cell is bad.
 * It has the same coefficients, of which those that reach no good cell are zero.
 */
export function extended(space: Space, options: AgglomerationOptions = {}): Space {
  checkOptions('extended', options, ['threshold']);
  const { threshold = 1 } = options;
  const { domain, set, basis, components, nodeCount } = space;
  if (set !== domain.active)
    throw new InputError(`A space is extended on all of the active cells, not on ${set.name}.`);
  if (domain.spaceDim > domain.dim)
    throw new InputError('A space on a surface cannot be extended.');
  if (space.constraints.size > 0 || basis.extension)
    throw new InputError('The space is constrained or extended already.');
  const agglomeration = agglomerate(domain, { threshold });
  const rootOf = (element: number): number => agglomeration.rootOf(element);
  if (agglomeration.bad.elements.length === agglomeration.stranded.elements.length) return space;

  const elementToNodes = new Int32Array(space.elementToNodes.length);
  for (const element of set.elements)
    elementToNodes.set(space.nodesOf(rootOf(element)), element * basis.size);
  const isUsed = new Uint8Array(nodeCount);
  for (const node of elementToNodes) isUsed[node] = 1;
  const constraints = new Map<number, Combination>();
  for (let node = 0; node < nodeCount; node++) if (!isUsed[node]) constraints.set(node, DROPPED);
  const numbering = { nodeCount, elementToNodes };
  return new Space(set, extendedBasis(space, rootOf), 'discontinuous', components, numbering, {
    constraints,
    unenriched: space.unenriched,
  });
}
