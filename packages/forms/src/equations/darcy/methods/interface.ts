// Darcy flow across a material interface: the pressure and the normal flux are continuous.

import { cellMeans, type Value, type WeakForm } from '@cutfem/assembly';
import type { Measure } from '@cutfem/meshes';
import { materialPieces } from '../../../terms/cells.js';
import { thinAtInterface } from '../../../terms/layers.js';
import { interfaceWeights } from '../../../terms/nitsche.js';
import type { DarcyProblem } from '../problem.js';
import type { Passage } from './terms.js';

const NEITHER = -1;
/** A permeable layer of fewer cells than this is a conduit. */
const CONDUIT = 0.25;

/**
 * For each site of the interface, the side that is a thin conduit, if one is. The flow along a curved
 * conduit is so fast that its polynomial leaks more through the faces than truly enters. So what enters
 * is a source in its mass balance, and its own normal flux is hardly held.
 */
function conduitSides({ domain, meanResistance: r }: DarcyProblem): number[] {
  const t = domain.thickness.values;
  const isConduit = (own: number, other: number): boolean =>
    t[own] < CONDUIT && r.values[own] < r.values[other];
  const [near, far] = domain.interface.definition.elements;
  return Array.from(near, (own, k) =>
    [isConduit(own, far[k]), isConduit(far[k], own)].indexOf(true),
  );
}

/** The interface between each two connected pieces of material. */
export function contacts(problem: DarcyProblem): Passage[] {
  const { domain, interface: jumps } = problem;
  if (!jumps) return [];
  const pieces = materialPieces(domain);
  const pieceOf = new Int32Array(domain.elementCount);
  for (const [k, { elements }] of pieces.entries())
    for (const element of elements) pieceOf[element] = k;
  const [near, far] = domain.interface.definition.elements;
  const sides = conduitSides(problem);
  const pairs = Array.from(near, (element, k) =>
    sides[k] === NEITHER ? pieceOf[element] * pieces.length + pieceOf[far[k]] : NEITHER,
  );
  return [...new Set(pairs)]
    .filter((pair) => pair !== NEITHER)
    .map((pair) => ({
      cells: pieces[Math.floor(pair / pieces.length)],
      measure: domain.interface.sites((index) => pairs[index] === pair),
      terms: (level, test) =>
        `minus(${level})*dot(jump(v), n) + minus(${test})*(dot(jump(u), n) + source)`,
      data: { source: jumps.source },
    }));
}

/** A layer of fewer cells than this gets a trace of stiffness, of this share of its own. */
const [THIN, THIN_STRENGTH] = [1e-3, 1e-4];

function stiffenLayers(form: WeakForm, { domain, meanResistance: r }: DarcyProblem): void {
  // Jumps do not see one polynomial across a thin layer, and the equations see its slopes only below rounding.
  const thin = thinAtInterface(domain, THIN);
  if (thin.elements.length === 0) return;
  form.add(
    thin.cells,
    `max(${THIN_STRENGTH}*thickness, 1e-14)*h^2*(r*inner(grad(u), grad(v)) - dot(grad(p) + r*u, grad(div(v))) - dot(grad(q), grad(div(u))))`,
    { data: { r, thickness: domain.thickness } },
  );
  // A face of the grid may run along the middle of a layer. Unless it resists a little, the two halves
  // are tied so much harder than anything else holds them that rounding loses the rest.
  const surface = domain.interface.touching(thin);
  const axes = Array.from({ length: domain.dim }, (_, axis) => axis);
  const across = axes.map((i) => axes.map((j) => cellMeans(surface, `n[${i}]*n[${j}]`)));
  const tighter = cellMeans(surface, 'max(minus(r), plus(r))', { r });
  form.add(
    domain.interiorFaces.on(thin),
    'if(dot(n, dot(across, n)) > 1 - 1e-10 and r < tighter/2, 1e-6*tighter*hn, 0)*minus(dot(u, n)*dot(v, n))',
    { data: { across, r, tighter } },
  );
}

/** The terms that go with a pressure that enters by its gradient. `weight` is that of a flux condition. */
export function addInterfaceTerms(form: WeakForm, problem: DarcyProblem, weight: Value): void {
  const { domain, interface: jumps } = problem;
  if (!jumps) return;
  const data = {
    weight,
    t: domain.thickness,
    given: jumps.jump,
    source: jumps.source,
    excess: 'dot(jump(u), n) + source',
  };
  const sides = conduitSides(problem);
  const where = (side: number): Measure => domain.interface.sites((index) => sides[index] === side);
  // The tighter side takes its pressure from the more permeable one, and gives it its flux.
  form.add(
    where(NEITHER),
    `(given - jump(p))*dot(wPlus*minus(v) + wMinus*plus(v), n) + 2*wMinus*minus(weight)*excess*dot(jump(v), n)`,
    { data: { ...data, ...interfaceWeights('weight') } },
  );
  for (const [side, [own, other]] of [
    ['minus', 'plus'],
    ['plus', 'minus'],
  ].entries()) {
    if (!sides.includes(side)) continue;
    form.add(
      where(side),
      `(given - jump(p))*dot(${other}(v), n) + (${own}(q) + ${own}(weight*t)*dot(jump(v), n))*excess`,
      { data },
    );
  }
  stiffenLayers(form, problem);
}
