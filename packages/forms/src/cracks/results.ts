import { integrate } from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import type { Cracks, Domain } from '@cutfem/meshes';
import type { ElasticityData } from '../equations/elasticity/problem.js';
import type { CrackResult, Fields } from '../equations/equation.js';
import { tipIntensities } from './intensity.js';
import { crackFormulas } from './quantities.js';

/** Each crack's intensity factors and opening, with warnings if they may be wrong. */
export function crackResults(
  domain: Domain,
  fields: Fields,
  options: ElasticityData,
): { cracks: CrackResult[]; warnings: string[] } {
  const solution = { ...fields, u: fields.u };
  const quantities = crackFormulas(solution, options);
  const warnings: string[] = [];
  const cracks = tipIntensities(domain, solution, options).map(({ tips }, k) => {
    const faces = (fields.u.space.domain.cracks as Cracks).facesOf(k);
    const total = (integrand: string): number =>
      integrate(faces, integrand, { ...quantities[k], u: fields.u });
    for (const { at, isCrowded } of tips) {
      if (!isCrowded) continue;
      warnings.push(
        `The tip at ${formatPoint(at)} is within a cell of the boundary, another crack or a kink, or its crack is under a tenth of a cell long, so its stress intensity factors are rough. Use more cells.`,
      );
    }
    // An overlap is reported if it exceeds a tenth of the faces' relative motion. The last term
    // covers the quadrature error on a crack that does not move.
    const notable = '0.1*(norm(slip) + abs(opening)) + 1e-4*h*norm(avg(grad(u)))';
    if (!options.cracks?.[k]?.contact && -total('min(opening, 0)') > total(notable))
      warnings.push(`The faces of cracks[${k}] overlap. Add "contact: true" to keep them apart.`);
    return { tips: tips.map(({ at, kI, kII }) => ({ at, kI, kII })), opening: total('opening') };
  });
  return { cracks, warnings };
}
