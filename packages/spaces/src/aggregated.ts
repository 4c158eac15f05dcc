// Aggregation: the nodes of a bad cell follow the polynomial of its root.

import { checkOptions, InputError } from '@cutfem/expressions';
import { type AgglomerationOptions, agglomerate, reachOf, type Site } from '@cutfem/meshes';
import { mapPoint } from '@cutfem/quadrature';
import { Arena } from '@cutfem/solvers';
import type { ScalarBasis } from './basis.js';
import type { Combination, Space } from './space.js';

/** The share of a good cell at which the condition number is about least, for degrees 1 to 4. */
export const AGGREGATION_THRESHOLD = 0.75;

/** For a site with a root: the coefficient of the cell's function i in the root's function j, as `weightsAt(i)[j]`. */
function extension(basis: ScalarBasis): (site: Site) => (node: number) => number[] {
  const arena = new Arena(2 ** 16, 'an element');
  const ld = basis.size + (basis.size & 1);
  const table = arena.allocate(8 * ld * basis.size);
  const tabulator = basis.tabulator(arena, [[]], [table], ld);
  return (site) => {
    const transfer = site.transfer(0, 1);
    const points = Float64Array.from(
      (basis.nodesIn?.(site.elements[0]) ?? basis.nodes).flatMap((node) =>
        mapPoint(transfer, node),
      ),
    );
    tabulator.tabulate(site.elements[1], site.cells[1], -1, points, 0, basis.size, ld);
    const columns = basis.nodes.map((_, j) => {
      const values = arena.doubles.subarray(table / 8 + j * ld, table / 8 + j * ld + basis.size);
      return basis.fromNodal?.(site.elements[0], values) ?? values;
    });
    return (i) => columns.map((column) => column[i]);
  };
}

/**
 * The subspace in which each node that no good cell has follows the polynomial of the nearest good
 * one (Badia, Verdugo and Martín). It keeps the order, and small cuts cannot harm its conditioning.
 * By default a cell is good if the domain fills 0.75 of it.
 */
export function aggregated(space: Space, options: AgglomerationOptions = {}): Space {
  checkOptions('aggregated', options, ['threshold']);
  const { domain, basis, set } = space;
  if (set !== domain.active)
    throw new InputError(`A space is aggregated on all of the active cells, not on ${set.name}.`);
  if (basis.components) throw new InputError('Vector elements cannot be aggregated.');
  const agglomeration = agglomerate(domain, {
    threshold: options.threshold ?? AGGREGATION_THRESHOLD,
  });
  const isFree = new Uint8Array(space.nodeCount);
  for (const element of set.elements) {
    if (agglomeration.rootOf(element) !== element) continue;
    for (const node of space.nodesOf(element)) isFree[node] = 1;
  }

  const sites = agglomeration.withRoots(agglomeration.bad.cells);
  const read = sites.reader(0);
  const extend = extension(basis);
  const constraints = new Map<number, Combination & { reach: number }>();
  for (let index = 0; index < sites.count; index++) {
    const site = read(index);
    const [frame, root] = [site.frameBeside(0, 1), site.cells[1]];
    const weightsAt = extend(site);
    const anchors =
      basis.anchorsOf?.(site.elements[0]) ?? basis.nodesIn?.(site.elements[0]) ?? basis.nodes;
    const masters = space.nodesOf(site.elements[1]);
    for (const [i, node] of space.nodesOf(site.elements[0]).entries()) {
      if (isFree[node]) continue;
      const reach = reachOf(root, mapPoint(frame, anchors[i]));
      if (reach >= (constraints.get(node)?.reach ?? Infinity)) continue;
      // A node in line with the root's own depends on that line alone.
      const all = weightsAt(i);
      const used = [...all.keys()].filter((j) => Math.abs(all[j]) > 1e-12);
      const [nodes, weights] = [used.map((j) => masters[j]), used.map((j) => all[j])];
      constraints.set(node, { nodes, weights, reach });
    }
  }
  return space.constrained(constraints);
}
