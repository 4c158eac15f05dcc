// Contact and Tresca friction between a crack's faces, by multipliers that are bounded at their
// nodes, after chapter 5 of Amdouni, "Numerical analysis of some saddle point formulation with X-FEM
// type approximation on cracked or fictitious domains". On crack k, `normal${k}` is σ_nn ≤ 0, and
// `shear${k}` is σ_tn, where t is the direction of the path.

import {
  bind,
  type Contribution,
  cellMeans,
  Field,
  type FieldDeclaration,
  type SolvedFields,
  type Value,
} from '@cutfem/assembly';
import { boundaryPatches, type Cracks } from '@cutfem/meshes';
import { constants, crackSpace } from '@cutfem/spaces';
import type { ElasticityProblem } from '../equations/elasticity/problem.js';
import type { CrackPart } from './conditions.js';
import { weakBounds, weaklyBounded } from './weak-cone.js';

export interface ContactOptions {
  readonly multiplierDegree: number;
  /** The weight of the local projection stabilisation is gamma·h/(λ + 2μ). Zero turns it off. */
  readonly gamma: number;
  /** The least length of a patch of that projection, in cells. */
  readonly patchSize: number;
  /**
   * Whether the bounds hold at the nodes, which is the default, or weakly against each hat
   * function.
   */
  readonly cone?: 'nodal' | 'weak';
}

/** A component of the traction between the faces of one crack. */
export interface ContactMultiplier {
  readonly part: CrackPart;
  readonly name: string;
  /** The unit vector of that component, as a formula. */
  readonly direction: string;
}

const TANGENT = '[n[1], -n[0]]';

export function defaultContact({ domain }: ElasticityProblem): ContactOptions {
  return { multiplierDegree: domain.dim === 2 ? 1 : 0, gamma: 1, patchSize: 2 };
}

export function multipliersOf(part: CrackPart): ContactMultiplier[] {
  const { index, contact, friction } = part;
  const normal = { part, name: `normal${index}`, direction: 'n' };
  const shear = { part, name: `shear${index}`, direction: TANGENT };
  return [...(contact ? [normal] : []), ...(friction === undefined ? [] : [shear])];
}

/**
 * The fields and terms of contact on all cracks. The fields are the multipliers and, if they are
 * stabilised, their means on patches.
 */
export function contactOf(
  { domain, cracks, meanStiffness, meanShear, needsPressure }: ElasticityProblem,
  { multiplierDegree, gamma, patchSize, cone }: ContactOptions,
): { fields: Record<string, FieldDeclaration>; terms: Contribution } {
  const multipliers = cracks.flatMap(multipliersOf);
  const fields: Record<string, FieldDeclaration> = {};
  for (const { part, name, direction } of multipliers) {
    const s = direction === TANGENT && cellMeans(part.faces, part.friction as Value);
    const bounds = s ? { lower: bind('-s', { s }), upper: s } : { upper: 0 };
    const space = crackSpace(domain.cracks as Cracks, part.index, multiplierDegree);
    if (cone === 'weak') Object.assign(fields, weaklyBounded(name, space, bounds));
    else fields[name] = { space, test: `${name}Test`, bounds };
    if (gamma === 0) continue;
    const patches = boundaryPatches(part.faces, patchSize);
    fields[`${name}Mean`] = { space: constants(patches), test: `${name}MeanTest` };
  }
  const stiffness = needsPressure ? bind('3*mu', { mu: meanShear }) : meanStiffness;
  const terms: Contribution = (form) => {
    for (const { part, name, direction } of multipliers) {
      const data = {
        lambda: `minus(${name})`,
        mu: `minus(${name}Test)`,
        e: direction,
        gamma,
        stiffness,
      };
      const projection = `+ gamma*h/stiffness*(lambda - minus(${name}Mean))*(mu - minus(${name}MeanTest))`;
      form.add(
        part.faces,
        `mu*dot(jump(u), e) - lambda*dot(jump(v), e) ${gamma > 0 ? projection : ''}`,
        { data },
      );
      if (cone === 'weak') form.add(weakBounds(name, part));
    }
  };
  return { fields, terms };
}

/** The traction σn that a solution's contact multipliers exert on a crack. */
export function contactTraction(part: CrackPart, fields: SolvedFields): Value {
  const known = multipliersOf(part).filter(({ name }) => fields[name] instanceof Field);
  const terms = known.map(({ name, direction }) => `minus(${name})*${direction}`);
  const data = Object.fromEntries(known.map(({ name }) => [name, fields[name] as Field]));
  return bind(terms.join(' + ') || '0*n', data);
}

/** The given loads on the faces of all cracks. */
export function crackLoads({ cracks }: ElasticityProblem): Contribution {
  return (form) => {
    for (const { faces, loads } of cracks) {
      if (!loads) continue;
      const [onMinus, onPlus] = loads;
      form.add(faces, 'dot(onPlus, plus(v)) - dot(onMinus, minus(v))', {
        data: { onMinus, onPlus },
      });
    }
  };
}
