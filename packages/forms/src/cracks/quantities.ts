import { bind, type Data } from '@cutfem/assembly';
import type { ElasticityData } from '../equations/elasticity/problem.js';
import { crackParts } from './conditions.js';
import { contactTraction } from './contact.js';
import type { ElasticSolution } from './intensity.js';

/** Implements `crackQuantities`, without checking the options. */
export function crackFormulas(
  solution: ElasticSolution,
  { cracks, data }: Pick<ElasticityData, 'cracks' | 'data'>,
): Data[] {
  const { u } = solution;
  const conditions = cracks?.map(({ contact, friction }) => ({ contact, friction }));
  return crackParts(u.space.domain, conditions, data).map((crack) => {
    const names = { u, traction: contactTraction(crack, solution) };
    return {
      opening: bind('-dot(jump(u), n)', names),
      slip: bind('dot(jump(u), n)*n - jump(u)', names),
      contactPressure: bind('-dot(traction, n)', names),
      shear: bind('traction - dot(traction, n)*n', names),
    };
  });
}
