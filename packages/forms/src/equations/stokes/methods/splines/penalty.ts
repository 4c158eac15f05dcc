// Proposition 4.5 of Puppi's paper bounds the flux of the extended velocity by the energy. Its
// constant grows fast with the degree and with the reach of the extension, so it is computed from
// an eigenvalue problem.

import { assemble, coordinatesOf, type WeakForm, weakForm } from '@cutfem/assembly';
import type { Agglomeration } from '@cutfem/meshes';
import { largestEigenpair } from '@cutfem/solvers';
import type { Space } from '@cutfem/spaces';
import { projector } from '../../../../conditions/boundary.js';
import { type StokesProblem, viscousStress } from '../../problem.js';

/**
 * A relative shift of the diagonal, which makes the energy's matrix definite. Its kernel is the
 * rigid motions, which have no flux and so do not affect the constant.
 */
const SHIFT = 1e-11;

/**
 * The least C for which ‖(hn/μ)^½ σ(Rv) n‖² on the Dirichlet boundary is at most C times the energy
 * of v on the cells that Rv comes from. Any penalty above C μ/hn makes the form coercive. R extends
 * each good cell's polynomial to its badly cut neighbours.
 */
export function traceConstant(
  problem: StokesProblem,
  extendedVelocity: Space,
  agglomeration: Agglomeration,
): number {
  const { domain, viscosity: mu } = problem;
  const parts = problem.boundary.filter(({ dirichlet }) => dirichlet);
  const touched = parts.flatMap(({ measure }) => [...measure.support().elements]);
  const sources = new Set(touched.map((element) => agglomeration.rootOf(element)));
  if (sources.size === 0) return 0;
  const start = (): WeakForm =>
    weakForm({ fields: { u: { space: extendedVelocity, test: 'v' } }, data: { mu } });
  const traction = (field: string): string => `dot(P, dot(${viscousStress(problem, field)}, n))`;

  const flux = start();
  for (const part of parts) {
    const data = { P: projector(part, domain.dim) };
    flux.add(part.measure, `hn/mu*dot(${traction('u')}, ${traction('v')})`, { data });
  }
  const cells = domain.active.filter((element) => sources.has(element));
  const energy = start().add(
    domain.interior.on(cells),
    `inner(${viscousStress(problem, 'u')}, grad(v))`,
  );

  const whole = assemble(energy).matrix;
  const used = [...whole.diagonal().entries()].flatMap(([i, entry]) => (entry > 0 ? [i] : []));
  const gram = whole.submatrix(used);
  for (let i = 0; i < gram.rows; i++) gram.values[gram.find(i, i)] *= 1 + SHIFT;
  const coordinates = coordinatesOf(energy).map((axis) => Float64Array.from(used, (i) => axis[i]));
  return largestEigenpair(assemble(flux).matrix.submatrix(used), gram, { coordinates }).value;
}
