// Burman and Puppi, "Two mixed finite element formulations for the weak imposition of the Neumann
// boundary conditions for the Darcy flow". Their pressure is the negative of the physical one here.

import { bind, type FieldDeclaration, type WeakForm } from '@cutfem/assembly';
import type { CellSet } from '@cutfem/meshes';
import { constants } from '@cutfem/spaces';
import { requireFitted } from '../../../conditions/requirements.js';
import { flowForm } from '../../../terms/flow.js';
import { type Method, Refusal } from '../../method.js';
import type { DarcyProblem } from '../problem.js';
import { darcySpaces, darcyTerms } from './terms.js';

/**
 * A flux condition has the weight γ = penalty·(h/κ)(L/h)^power, where Lᵈ is the domain's volume. L
 * makes the method independent of the unit of length.
 */
type Weight = {
  readonly penalty: number;
  readonly power: number;
};

/**
 * `onFlux` is the integrand where u·n = g is given, in terms of `gamma` and `excess` = u·n − g.
 * Each `floating` piece gets an unknown constant, `level`, which is added to the pressure on its
 * boundary but is not reported.
 */
function weakFluxForm(
  problem: DarcyProblem,
  { penalty, power }: Weight,
  onFlux: string,
  floating: readonly CellSet[] = [],
): WeakForm {
  const { domain, meanResistance: r } = problem;
  const [velocity, pressure] = darcySpaces(problem);
  const fields: Record<string, FieldDeclaration> = {
    u: { space: velocity, test: 'v' },
    p: { space: pressure, test: 'q' },
  };
  for (const [i, piece] of floating.entries())
    fields[`level${i}`] = { space: constants(piece), test: `levelTest${i}` };
  const L = domain.interior.size() ** (1 / domain.dim);
  const gamma = bind('penalty*r*h*(L/h)^power', { penalty, r, L, power });
  const form = flowForm(problem, { fields }).add(darcyTerms(problem));
  for (const { measure, neumann: g } of problem.boundary) {
    if (g === undefined) continue;
    const data = { g, gamma, excess: 'dot(u, n) - g' };
    form.add(measure, onFlux, { data });
    for (const [i, piece] of floating.entries())
      form.add(measure.on(piece), `level${i}*dot(v, n) + levelTest${i}*excess`, { data });
  }
  return form;
}

const symmetric: Method<DarcyProblem, Weight> = {
  name: 'darcy-nitsche-symmetric',
  summary: "Raviart–Thomas elements on a fitted mesh, with fluxes by Nitsche's method",
  defaults: () => ({ penalty: 1, power: 2 }),
  check: requireFitted,
  form: (problem, weight) =>
    weakFluxForm(problem, weight, '(p + gamma*excess)*dot(v, n) + q*excess'),
};

const nonsymmetric: Method<DarcyProblem, Weight> = {
  ...symmetric,
  name: 'darcy-nitsche-nonsymmetric',
  summary: 'The same with no flux term in the mass balance, which then holds in each cell',
  form: (problem, weight) => weakFluxForm(problem, weight, '(p + gamma*excess)*dot(v, n)'),
};

const penalised: Method<DarcyProblem, Weight> = {
  name: 'darcy-penalty',
  summary: 'Raviart–Thomas elements on a fitted mesh, with fluxes by a penalty alone',
  defaults: (degree) => ({ penalty: 1, power: degree + 1 }),
  check(problem, { penalty }) {
    requireFitted(problem);
    if (penalty === 0) throw new Refusal('imposes no flux unless its penalty is above 0');
  },
  // The penalty imposes u·n = g + p/γ, which would force an enclosed pressure to zero mean on the
  // boundary. A separate constant absorbs that, so the velocity is unchanged and the pressure has
  // zero mean in the domain.
  form: (problem, weight) =>
    weakFluxForm(problem, weight, 'gamma*excess*dot(v, n)', problem.enclosed),
};

export const fittedDarcyMethods: readonly Method<DarcyProblem>[] = [
  symmetric,
  nonsymmetric,
  penalised,
];
