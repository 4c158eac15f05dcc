// Contact and Tresca friction on cracks by multipliers, after chapters 3 and 5 of Amdouni,
// "Numerical analysis of some saddle point formulation with X-FEM type approximation on cracked or
// fictitious domains". Equation numbers are the thesis's. The outer boundary is treated as by
// `nitsche`.

import { type WeakForm, weakForm } from '@cutfem/assembly';
import type { Mesh } from '@cutfem/meshes';
import { linearWithBubbles } from '@cutfem/spaces';
import { requireDegree, requirePositive } from '../../../../conditions/requirements.js';
import { contactOf, crackLoads } from '../../../../cracks/contact.js';
import { type CutOffRadii, withCubicCutOff } from '../../../../cracks/cubic-cut-off.js';
import { withTipFunctions } from '../../../../cracks/enrichment.js';
import { defaultPenalty } from '../../../../terms/cut-weights.js';
import { type NitscheParameters, stabilisation } from '../../../../terms/stabilised-nitsche.js';
import { type Method, Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import type { ElasticityProblem } from '../../problem.js';
import { elasticityTerms } from '../../terms.js';

export type ContactParameters = NitscheParameters &
  CutOffRadii & {
    /** `bubble` is P1 with a bubble in each simplex: the thesis's P1+. */
    readonly element: 'plain' | 'bubble';
    /** 0 is a constant in each cell, and 1 the hats at the points where the crack crosses edges. */
    readonly multiplierDegree: number;
    /** `nodal` is (3.9), (3.10) and (5.11) to (5.14). `weak` is (3.11), (5.15), and (5.16) for single hats. */
    readonly cone: 'nodal' | 'weak';
    /** `smooth` is the enrichment of `nitsche`. `cubic` is the thesis's, between the radii. */
    readonly cutOff: 'smooth' | 'cubic';
  };

function hasRadii({ r0 = 'auto', r1 = 'auto' }: Partial<CutOffRadii> = {}): boolean {
  return r0 !== 'auto' || r1 !== 'auto';
}

export function contactDefaults(
  degree: number,
  mesh?: Mesh,
  given?: Partial<ContactParameters>,
): ContactParameters {
  return {
    element: 'plain',
    multiplierDegree: mesh?.dim === 3 ? 0 : 1,
    cone: 'nodal',
    cutOff: hasRadii(given) ? 'cubic' : 'smooth',
    r0: 'auto',
    r1: 'auto',
    penalty: defaultPenalty(polynomialDegree(degree, mesh, given)),
    ghost: 'face',
    ghostStrength: 0.2,
  };
}

/** The highest polynomial degree of the displacement, which is d + 1 with bubbles. */
export function polynomialDegree(
  degree: number,
  mesh?: Mesh,
  given?: Partial<ContactParameters>,
): number {
  return given?.element === 'bubble' ? (mesh?.dim ?? 2) + 1 : degree;
}

function check(
  { domain, degree, family }: BoundaryValueProblem,
  parameters: ContactParameters,
): void {
  const { element, multiplierDegree, cone, cutOff } = parameters;
  if (!domain.cracks) throw new Refusal('is for cracks, and the domain has none');
  requireDegree('multiplierDegree', multiplierDegree, domain.dim === 2 ? 1 : 0);
  if (cone === 'weak' && multiplierDegree === 0)
    throw new Refusal('needs "multiplierDegree: 1", in 2D, for the cone "weak"');
  if (cutOff === 'smooth' && hasRadii(parameters))
    throw new Refusal('takes "r0" and "r1" only with "cutOff: cubic"');
  const isLinear = degree === 1 && family === 'lagrange' && domain.mesh.reference.simplex;
  if (element === 'bubble' && !isLinear)
    throw new Refusal('needs Lagrange elements of degree 1 on simplices for the element "bubble"');
}

/** What the methods for contact have in common. */
export const contactMethod = {
  handles: ['cracks'],
  choices: {
    element: ['plain', 'bubble'],
    cone: ['nodal', 'weak'],
    cutOff: ['smooth', 'cubic'],
    r0: ['auto'],
    r1: ['auto'],
    ghost: ['face', 'patch', 'none'],
  },
  check,
};

export function checkStabilised(
  problem: BoundaryValueProblem,
  parameters: ContactParameters & { readonly gamma: number },
): void {
  check(problem, parameters);
  requirePositive('gamma', parameters.gamma);
}

type Projection = { readonly gamma: number; readonly patchSize: number };

/** The saddle point form (5.18). Without the projection it is also (3.12) with γ = 0. */
export function saddlePoint(
  problem: ElasticityProblem,
  parameters: ContactParameters,
  projection: Projection = { gamma: 0, patchSize: 0 },
): WeakForm {
  const { domain } = problem;
  const { element, multiplierDegree, cone, cutOff, penalty } = parameters;
  const space =
    element === 'bubble'
      ? linearWithBubbles(domain, { components: domain.dim })
      : problem.space(domain.dim);
  const contact = contactOf(problem, { ...projection, multiplierDegree, cone });
  const withTips =
    cutOff === 'cubic'
      ? withCubicCutOff(space, 'displacement', parameters)
      : withTipFunctions(space, 'displacement');
  const u = { space: withTips, test: 'v' };
  return weakForm<string>({ fields: { u, ...contact.fields } })
    .add(elasticityTerms(problem, { penalty, theta: 1 }))
    .add(stabilisation(problem, parameters, problem.meanStiffness))
    .add(crackLoads(problem))
    .add(contact.terms);
}

export const plainContact: Method<ElasticityProblem, ContactParameters> = {
  ...contactMethod,
  name: 'contact-multiplier',
  summary: 'Contact and friction on cracks by multipliers, unstabilised; some pairs are singular',
  defaults: (...args) => ({ ...contactDefaults(...args), multiplierDegree: 0 }),
  form: (problem, parameters) => saddlePoint(problem, parameters),
};

export const localProjectionContact: Method<ElasticityProblem, ContactParameters & Projection> = {
  ...contactMethod,
  name: 'tresca-local-projection',
  summary: 'Contact and friction on cracks by multipliers, stabilised by their means on patches',
  defaults: (...args) => ({ ...contactDefaults(...args), gamma: 1, patchSize: 2 }),
  check: checkStabilised,
  form(problem, parameters) {
    const { gamma, patchSize } = parameters;
    return saddlePoint(problem, parameters, { gamma, patchSize });
  },
};
