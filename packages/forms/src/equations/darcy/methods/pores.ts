// A hole that covers no face of the grid, such as a well within a cell. The velocity is one polynomial
// all round it, whose divergence is the source, so no flow can pass through it. The hole must then act
// on the mass balance of its cells, until the grid is fine enough to see it.

import { bind, cellIntegrals, type WeakForm } from '@cutfem/assembly';
import { CellData, type CellSet, type Domain } from '@cutfem/meshes';
import { groupsOf } from '../../../terms/cells.js';
import type { DarcyProblem } from '../problem.js';

/** A surface is closed if the integral of its normal is below this share of its size. */
const CLOSED = 0.1;

/** The cut cells that have a neighbour across each inner face, in connected groups. */
function unopenedGroups(domain: Domain): number[][] {
  const { mesh } = domain;
  const isUnopened = (element: number): boolean =>
    mesh.reference.faces.every(
      (_, face) =>
        domain.neighbours(element, face).length > 0 ||
        mesh.neighbour(domain.cellOf(element), face) < 0,
    );
  return groupsOf(domain, domain.cutCells.elements.filter(isUnopened));
}

export interface Pores {
  /** The cells round such holes. */
  readonly cells: CellSet;
  /** On each, the mean distance of the hole's surface from its middle. */
  readonly radius: CellData;
}

export function poresOf(domain: Domain): Pores | undefined {
  const groups = unopenedGroups(domain);
  const members = new Set(groups.flat());
  if (members.size === 0) return undefined;
  const { dim } = domain;
  const surface = domain.boundary
    .on(domain.active.filter((element) => members.has(element)))
    .offWalls();
  const axes = ['x', 'y', 'z'].slice(0, dim);
  const [sizes, ...normals] = [1, ...axes.map((_, i) => `n[${i}]`)].map(
    (own) => cellIntegrals(surface, own).values,
  );
  const moments = cellIntegrals(surface, `dot([${axes}], n)`).values;
  const radii = new Float64Array(domain.elementCount);
  for (const group of groups) {
    const sum = (values: Float64Array): number =>
      group.reduce((own, element) => own + values[element], 0);
    const net = normals.map(sum);
    if (!(Math.hypot(...net) < CLOSED * sum(sizes))) continue;
    const centre = domain.centreOf(group[0]);
    const moment = net.reduce((own, entry, i) => own - entry * centre[i], sum(moments));
    for (const element of group) radii[element] = Math.abs(moment) / sum(sizes);
  }
  const cells = domain.active.filter(
    (element) => radii[element] > 0,
    'the cells round small holes',
  );
  return cells.elements.length > 0 ? { cells, radius: new CellData(domain, radii) } : undefined;
}

/** A cell's pressure is that of a point source at about this share of its size from it. */
const WELL_RADIUS = 0.1;

/**
 * What should pass through a hole that the grid cannot see is taken from the cells round it. A given
 * pressure draws through the resistance of radial flow, after Peaceman, "Interpretation of well-block
 * pressures in numerical reservoir simulation".
 */
export function addPoreSources(
  form: WeakForm,
  { boundary, meanResistance: r }: DarcyProblem,
  { cells, radius }: Pores,
): void {
  const radial = bind(`r*if(radius > 0, radius*log(2 + ${WELL_RADIUS}*h/radius), h)`, {
    r,
    radius,
  });
  for (const { measure, dirichlet, neumann, robin } of boundary) {
    const surface = measure.on(cells).offWalls();
    if (dirichlet) form.add(surface, '-q*(p - g)/radial', { data: { g: dirichlet.value, radial } });
    if (neumann !== undefined)
      form.add(measure.on(cells), 'q*(dot(u, n) - g)', { data: { g: neumann } });
    if (robin)
      form.add(surface, 'q*(dot(u, n) - coefficient*(p - value))/(1 + abs(coefficient)*radial)', {
        data: { ...robin, radial },
      });
  }
}
