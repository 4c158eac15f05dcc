// Pairs of spaces for a velocity and a pressure, and the terms that stabilise the unstable ones.

import type { Contribution, FieldDeclaration } from '@cutfem/assembly';
import { lagrange, linearWithBubbles } from '@cutfem/spaces';
import { Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';
import type { StokesProblem } from '../../problem.js';

/**
 * With a velocity of degree k, the pressure has degree k − 1 in `taylor-hood`, k in `equal-order`,
 * and k − 1 with jumps in `discontinuous`. `mini` is P1 with bubbles, and a P1 pressure.
 */
export type Pair = 'taylor-hood' | 'equal-order' | 'discontinuous' | 'mini';

export type PressureStabilisation =
  'cip' | 'brezzi-pitkaranta' | 'local-projection' | 'jump' | 'none';

export function defaultPair(degree: number): Pair {
  return degree === 1 ? 'equal-order' : 'taylor-hood';
}

export function checkPair({ domain, degree, family }: BoundaryValueProblem, pair: Pair): void {
  if (family !== 'lagrange')
    throw new Refusal(`needs Lagrange elements${family === 'bspline' ? ', not splines' : ''}`);
  if (pair === 'taylor-hood' && degree < 2)
    throw new Refusal('needs degree 2 or more for the pair "taylor-hood"');
  if (pair === 'mini' && (degree !== 1 || !domain.mesh.reference.simplex))
    throw new Refusal('needs degree 1 and a simplicial mesh for the pair "mini"');
}

export function fieldsOf(
  { domain, degree }: StokesProblem,
  pair: Pair,
): Record<'u' | 'p', FieldDeclaration> {
  const vectors = { components: domain.dim };
  const velocity =
    pair === 'mini' ? linearWithBubbles(domain, vectors) : lagrange(domain, degree, vectors);
  const pressure = lagrange(
    domain,
    pair === 'mini' || pair === 'equal-order' ? degree : degree - 1,
    {
      discontinuous: pair === 'discontinuous',
    },
  );
  return { u: { space: velocity, test: 'v' }, p: { space: pressure, test: 'q' } };
}

/** −strength·s(p, q), on whole active cells or the faces between them. `hK` is the paper's cell size. */
export function pressureStabilisation(
  { domain: { active }, meanViscosity }: StokesProblem,
  kind: PressureStabilisation,
  strength: number,
  hK: string,
): Contribution {
  return (form) => {
    if (kind === 'none' || strength === 0) return;
    const options = { data: { weight: `-${strength}/mu`, mu: meanViscosity, hK } };
    const { degree } = form.field('p').space;
    if (kind === 'cip')
      form.add(active.interiorFaces, 'weight*hK^3*jump(dn(p))*jump(dn(q))', options);
    else if (kind === 'jump') form.add(active.interiorFaces, 'weight*hK*jump(p)*jump(q)', options);
    else if (kind === 'brezzi-pitkaranta')
      form.add(active.cells, 'weight*hK^2*dot(grad(p), grad(q))', options);
    else form.add(active.cells.fluctuations(degree - 1), 'weight*p*q', options);
  };
}
