// Frachon, Hansbo, Nilsson and Zahedi, "A divergence preserving cut finite element method for Darcy
// flow". The ghost penalty couples the jumps of div u with those of q. It has no term in p and q
// alone, which would spoil the mass balance.

import {
  bind,
  type Data,
  type FieldDeclaration,
  integrate,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { CellData, type CellSet, type Domain } from '@cutfem/meshes';
import { constants } from '@cutfem/spaces';
import type { BoundaryPart } from '../../../conditions/boundary.js';
import { materialPieces } from '../../../terms/cells.js';
import { flowForm } from '../../../terms/flow.js';
import { jumpsOf } from '../../../terms/ghost-penalty.js';
import type { Method } from '../../method.js';
import type { DarcyProblem } from '../problem.js';
import { addInterfaceTerms, contacts } from './interface.js';
import { addPoreSources, poresOf } from './pores.js';
import { darcySpaces, type Passage } from './terms.js';

type DarcyParameters = {
  /** γ in γL/κ, the weight of a flux condition on a domain of volume Lᵈ. On a refined cell it shrinks with the cell. */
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

/**
 * With the residual R = u·n − α(p − g), a Robin condition's term is (p + R/α) v·n. A small α would
 * lock the cut cells, so 1/α is capped by the weight of a flux condition, as in Juntunen and Stenberg,
 * "Nitsche's method for general boundary conditions". `share` is then how much of p is left.
 */
function robinNames(
  { coefficient, value }: NonNullable<BoundaryPart['robin']>,
  weight: Value,
): Data {
  return {
    alpha: coefficient,
    g: value,
    weight,
    isTight: 'abs(alpha)*weight < 1',
    share: 'if(isTight, 1 - alpha*weight, 0)',
    resistance: 'if(isTight, weight, 1/alpha)',
  };
}

/** Each connected piece's share of each flux condition, and of each Robin condition that is nearly one. */
function walls({ domain, boundary }: DarcyProblem, weight: Value, pores?: CellSet): Passage[] {
  const pieces = materialPieces(domain).map((piece) =>
    pores ? piece.filter((element) => !pores.has(element)) : piece,
  );
  return pieces.flatMap((cells) =>
    boundary.flatMap(({ measure: whole, neumann, robin }): Passage[] => {
      const measure = whole.on(cells);
      if ((neumann === undefined && !robin) || measure.isEmpty()) return [];
      const data = robin ? robinNames(robin, weight) : { g: neumann as Value };
      if (robin && integrate(measure, 'share', data) === 0) return [];
      const terms = (level: string, test: string): string =>
        robin
          ? `share*${level}*dot(v, n) + isTight*${test}*(dot(u, n) - alpha*(p - g))`
          : `${level}*dot(v, n) + ${test}*(dot(u, n) - g)`;
      return [{ cells, measure, terms, data }];
    }),
  );
}

/**
 * The equations and the conditions. A flux condition enters only the momentum equation, so the
 * equation for div u is unchanged.
 *
 * Behind an interface or a tight film, the pressure can be far greater than its differences. It then enters
 * by its gradient and its jumps, so that a constant exerts no force however coarse the rules on cut cells are.
 */
function addTerms(form: WeakForm, problem: DarcyProblem, weight: Value): void {
  const { domain, resistance, force: b, source: f, interface: jumps } = problem;
  const isNearlySealed = ({ measure, robin }: BoundaryPart): boolean =>
    !!robin && integrate(measure, 'abs(coefficient)*weight < 0.01', { ...robin, weight }) > 0;
  const isByGradient = !!jumps || problem.boundary.some(isNearlySealed);
  const push = isByGradient ? 'dot(grad(p), v)' : '-p*div(v)';
  form.add(domain.interior, `${push} + dot(dot(resistance, u) - b, v) - q*(div(u) - f)`, {
    data: { resistance, b, f },
  });
  const [own, given] = isByGradient ? ['0', '(g - p)'] : ['p', 'g'];
  for (const { measure, dirichlet, neumann, robin } of problem.boundary) {
    if (dirichlet) form.add(measure, `${given}*dot(v, n)`, { data: { g: dirichlet.value } });
    if (neumann !== undefined)
      form.add(measure, `(${own} + weight*(dot(u, n) - g))*dot(v, n)`, {
        data: { g: neumann, weight },
      });
    if (robin)
      form.add(measure, `(${own} + resistance*(dot(u, n) - alpha*(p - g)))*dot(v, n)`, {
        data: robinNames(robin, weight),
      });
  }
  if (isByGradient) form.add(domain.interiorFaces, 'plus(p*dot(v, n)) - minus(p*dot(v, n))');
}

/** The domain's size, scaled to each cell: a flux condition that is heavier locks the flow round small features. */
function penaltyLength(domain: Domain, pores?: CellSet): Value {
  const { tree } = domain.mesh;
  const size = domain.interior.size() ** (1 / domain.dim);
  if (!tree && !pores) return size;
  const levels = Array.from(
    domain.active.elements,
    (element) => tree?.levelOf(domain.cellOf(element)) ?? 0,
  );
  const coarsest = levels.reduce((a, b) => Math.min(a, b));
  const lengths = Float64Array.from(levels, (level, element) =>
    pores?.has(element) ? 0 : size / 2 ** (level - coarsest),
  );
  return bind('if(own > 0, own, h)', { own: new CellData(domain, lengths) });
}

export const divergencePreserving: Method<DarcyProblem, DarcyParameters> = {
  name: 'divergence-preserving',
  summary: 'Unfitted Raviart–Thomas elements that conserve mass; stable for every cut',
  handles: ['interface'],
  defaults: () => ({ penalty: 1, ghostStrength: 0.1, ghost: 'divergence' }),
  choices: { ghost: ['divergence', 'pressure', 'none'] },

  form(problem, parameters) {
    const { domain, meanResistance: r } = problem;
    const [velocity, pressure] = darcySpaces(problem);
    const fields: Record<string, FieldDeclaration> = {
      u: { space: velocity, test: 'v' },
      p: { space: pressure, test: 'q' },
    };
    const pores = poresOf(domain);
    const weight = bind('penalty*length*r', {
      penalty: parameters.penalty,
      length: penaltyLength(domain, pores?.cells),
      r,
    });
    const passages = [...walls(problem, weight, pores?.cells), ...contacts(problem)];
    for (const [i, { cells }] of passages.entries())
      fields[`level${i}`] = { space: constants(cells), test: `levelTest${i}` };

    const form = flowForm(problem, { fields });
    addTerms(form, problem, weight);
    addInterfaceTerms(form, problem, weight);
    if (pores) addPoreSources(form, problem, pores);
    for (const [i, { measure, terms, data }] of passages.entries())
      form.add(measure, terms(`level${i}`, `levelTest${i}`), { data });
    if (parameters.ghost !== 'none') addGhostPenalties(form, problem, parameters);
    return form;
  },
};
