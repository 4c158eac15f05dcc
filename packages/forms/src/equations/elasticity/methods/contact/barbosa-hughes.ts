// Amdouni's (3.12): the multipliers of contact, stabilised by their difference from the stress.

import { bind, type Contribution, type Value } from '@cutfem/assembly';
import { CellData, type Domain } from '@cutfem/meshes';
import { multipliersOf } from '../../../../cracks/contact.js';
import type { Method } from '../../../method.js';
import { dataOf, type ElasticityProblem, stressOf } from '../../problem.js';
import {
  type ContactParameters,
  checkStabilised,
  contactDefaults,
  contactMethod,
  polynomialDegree,
  saddlePoint,
} from './multipliers.js';

/**
 * The factor on the tip functions' stress in R: (r/h)² within h of a tip, and 1 beyond. The stress
 * of a single tip function grows as 1/√r, whose square is not integrable along the crack. Damping
 * it keeps consistency, since the true singular field has no traction on the faces.
 */
function tipDamping({ cracks }: Domain): Value {
  return (cracks?.tips ?? []).reduce<Value>(
    (least, { at }) => bind('min(least, (norm([x, y] - tip)/h)^2)', { least, tip: at.slice(0, 2) }),
    1,
  );
}

/** γ(λ − R u)(μ + R v), where R is the traction on the side that has more of the cell. */
function residualTerms(problem: ElasticityProblem, gamma: number): Contribution {
  const { domain, cracks, meanStiffness } = problem;
  const fractions = new Float64Array(domain.elementCount).map((_, e) => domain.volumeFraction(e));
  const shared = {
    ...dataOf(problem),
    weight: bind('gamma*h/meanStiffness', { gamma, meanStiffness }),
    share: tipDamping(domain),
    fraction: new CellData(domain, fractions),
    isMinus: 'minus(fraction) >= plus(fraction)',
  };
  const R = (field: string): string => {
    const stress = `share*${stressOf(field)} + (1 - share)*unenriched(${stressOf(field)})`;
    return `dot(e, dot(if(isMinus, minus(${stress}), plus(${stress})), n))`;
  };
  return (form) => {
    for (const { part, name, direction } of cracks.flatMap(multipliersOf)) {
      // The traction is the multiplier plus any prescribed load, so the load enters the residual.
      const [onMinus, onPlus] = part.loads ?? ['0*n', '0*n'];
      form.add(
        part.faces,
        `weight*(minus(${name}) + dot(e, if(isMinus, onMinus, onPlus)) - ${R('u')})
           *(minus(${name}Test) + ${R('v')})`,
        { data: { ...shared, e: direction, onMinus, onPlus } },
      );
    }
  };
}

export const barbosaHughesContact: Method<
  ElasticityProblem,
  ContactParameters & { readonly gamma: number }
> = {
  ...contactMethod,
  name: 'contact-barbosa-hughes',
  summary: 'Contact and friction on cracks by multipliers, stabilised by their residual',
  defaults: (...args) => ({
    ...contactDefaults(...args),
    gamma: 0.1 / polynomialDegree(...args) ** 2,
  }),
  check: checkStabilised,
  form: (problem, parameters) =>
    saddlePoint(problem, parameters).add(residualTerms(problem, parameters.gamma)),
};
