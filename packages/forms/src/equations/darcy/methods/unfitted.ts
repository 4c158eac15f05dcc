// Frachon, Hansbo, Nilsson and Zahedi, "A divergence preserving cut finite element method for Darcy
// flow". The ghost penalty couples the jumps of div u with those of q. It has no term in p and q
// alone, which would spoil the mass balance.

import type { FieldDeclaration, WeakForm } from '@cutfem/assembly';
import { constants } from '@cutfem/spaces';
import { connectedPieces } from '../../../terms/cells.js';
import { flowForm } from '../../../terms/flow.js';
import { jumpsOf } from '../../../terms/ghost-penalty.js';
import type { Method } from '../../method.js';
import type { DarcyProblem } from '../problem.js';
import { darcySpaces, darcyTerms } from './terms.js';

type DarcyParameters = {
  /** γ in γL/κ, the weight of a flux condition on a domain of volume Lᵈ. */
  readonly penalty: number;
  readonly ghostStrength: number;
  /**
   * `divergence` is the paper's ghost penalty. `pressure` is the ordinary one, which does not
   * conserve mass.
   */
  readonly ghost: 'divergence' | 'pressure' | 'none';
};

function addGhostPenalties(form: WeakForm, problem: DarcyProblem, options: DarcyParameters): void {
  const { domain, meanResistance: r } = problem;
  const [velocity, pressure] = ['u', 'p'].map((name) => form.field(name).space);
  const [lowest, k] = [pressure.regularity + 1, pressure.degree];
  const mixed =
    options.ghost === 'pressure'
      ? `${jumpsOf('p', 'q', lowest, k)}/(r*hn^2)`
      : `${jumpsOf('p', 'div(v)', lowest, k)} + ${jumpsOf('div(u)', 'q', lowest, k)}`;
  const ofVelocity = jumpsOf('u', 'v', velocity.regularity + 1, velocity.degree);
  // Between layers of different permeability the velocity jumps and the pressure has a kink, which
  // must not be penalised. This factor is 1 for equal permeabilities, and tends to 0 as their
  // contrast grows.
  const likeness = '1/(avg(r)*avg(1/r))';
  const weight = `strength*${likeness}*thickness*hn^2`;
  form.add(domain.ghostFaces, `${weight}*(r*${ofVelocity} - (${mixed}))`, {
    data: { r, strength: options.ghostStrength, thickness: domain.thickness },
  });
}

export const divergencePreserving: Method<DarcyProblem, DarcyParameters> = {
  name: 'divergence-preserving',
  summary: 'Unfitted Raviart–Thomas elements that conserve mass; stable for every cut',
  defaults: () => ({ penalty: 1, ghostStrength: 0.1, ghost: 'divergence' }),
  choices: { ghost: ['divergence', 'pressure', 'none'] },

  form(problem, parameters) {
    const { domain, meanResistance: r } = problem;
    const [velocity, pressure] = darcySpaces(problem);
    const fields: Record<string, FieldDeclaration> = {
      u: { space: velocity, test: 'v' },
      p: { space: pressure, test: 'q' },
    };
    const walls = connectedPieces(domain)
      .flatMap((piece) =>
        problem.boundary.flatMap(({ measure, neumann: g }) =>
          g === undefined ? [] : [{ piece, measure: measure.on(piece), g }],
        ),
      )
      .filter(({ measure }) => !measure.isEmpty());
    for (const [i, { piece }] of walls.entries())
      fields[`level${i}`] = { space: constants(piece), test: `levelTest${i}` };

    const form = flowForm(problem, { fields }).add(darcyTerms(problem));
    // A flux condition enters only the momentum equation, so the equation for div u is unchanged.
    // One constant multiplier for each part makes the total flux through that part exact.
    for (const [i, { measure, g }] of walls.entries()) {
      form.add(
        measure,
        `(p + level${i} + gamma*r*(dot(u, n) - g))*dot(v, n) + levelTest${i}*(dot(u, n) - g)`,
        { data: { g, r, gamma: parameters.penalty * domain.interior.size() ** (1 / domain.dim) } },
      );
    }
    if (parameters.ghost !== 'none') addGhostPenalties(form, problem, parameters);
    return form;
  },
};
