import { bind, type Data } from '@cutfem/assembly';
import type { ElasticityOptions } from '../equations/elasticity/problem.js';
import { crackParts } from './conditions.js';
import { contactTraction } from './contact.js';
import type { ElasticSolution } from './intensity.js';

/**
 * Names for integrals over the faces of each crack: `opening`, which is negative where they overlap;
 * the vector `slip` of the side `plus` past `minus`; and the `contactPressure` and vector `shear` between them.
 */
export function crackQuantities(
  solution: ElasticSolution,
  { cracks, data }: Pick<ElasticityOptions, 'cracks' | 'data'>,
): Data[] {
  const { u } = solution;
  const conditions = cracks?.map(({ contact, friction }) => ({ contact, friction }));
  return crackParts(u.space.domain, conditions, data).map((part) => {
    const names = { u, traction: contactTraction(part, solution) };
    return {
      opening: bind('-dot(jump(u), n)', names),
      slip: bind('dot(jump(u), n)*n - jump(u)', names),
      contactPressure: bind('-dot(traction, n)', names),
      shear: bind('traction - dot(traction, n)*n', names),
    };
  });
}
