import { type WeakForm, weakForm } from '@cutfem/assembly';
import { contactOf, crackLoads, defaultContact } from '../../../cracks/contact.js';
import { withTipFunctions } from '../../../cracks/enrichment.js';
import {
  type NitscheParameters,
  nitscheMethods,
  stabilisation,
} from '../../../terms/stabilised-nitsche.js';
import { pressureStabilisation, taylorHood } from '../../stokes/terms.js';
import type { ElasticityProblem } from '../problem.js';
import { elasticityTerms, mixedElasticityTerms } from '../terms.js';

/** Tips get their singular functions, and a nearly incompressible body a pressure. */
function elasticityForm(
  problem: ElasticityProblem,
  parameters: NitscheParameters,
  theta: number,
): WeakForm {
  const { domain, needsPressure, meanShear } = problem;
  const { penalty, ghost, ghostStrength } = parameters;
  const [displacement, pressure] = needsPressure
    ? taylorHood(problem)
    : [problem.space(domain.dim)];
  const contact = contactOf(problem, defaultContact(problem));
  const form = weakForm<string>({
    fields: {
      u: { space: withTipFunctions(displacement, 'displacement'), test: 'v' },
      ...(pressure && { p: { space: withTipFunctions(pressure, 'pressure'), test: 'q' } }),
      ...contact.fields,
    },
  })
    .add(crackLoads(problem))
    .add(contact.terms);
  if (!needsPressure) {
    return form
      .add(elasticityTerms(problem, { penalty, theta }))
      .add(stabilisation(problem, parameters, problem.meanStiffness));
  }
  return form
    .add(mixedElasticityTerms(problem, { penalty, theta }))
    .add(stabilisation(problem, parameters, meanShear))
    .add(pressureStabilisation(problem, meanShear, ghost, ghostStrength));
}

export const elasticityNitsche = nitscheMethods(
  ['interface', 'cracks', 'incompressible'],
  elasticityForm,
  ({ needsPressure, meanShear, meanStiffness }) => (needsPressure ? meanShear : meanStiffness),
  true,
);
