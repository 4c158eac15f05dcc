import type { Value } from '@cutfem/assembly';
import { suggestion } from '@cutfem/expressions';
import {
  crackQuantities,
  type ElasticityOptions,
  elasticity,
  elasticQuantities,
} from '@cutfem/forms';
import { crackResults, readCrackConditions } from '../cracks.js';
import { BUILT_IN_KEYS, coefficient, readBuiltIn } from './built-in.js';
import type { Equation, Reading } from './equation.js';

const QUANTITIES = ['strain', 'stress', 'vonMises'];
const ON_CRACKS = ['opening', 'slip', 'contactPressure', 'shear'];

/** A parameter that must be given. A near miss among the file's own is the likely slip. */
function missing({ file, formulas }: Reading, name: string, example: string): never {
  for (const [given, entry] of formulas.parameters.entries) {
    const hint = suggestion(given, [name]);
    if (hint) throw entry.error(`Elasticity needs "${name}", and has no "${given}".${hint}`);
  }
  const section = file.parameters ?? formulas.root;
  throw section.error(`Elasticity needs the parameter "${name}", as in "${name}: ${example}".`);
}

function readPlane(reading: Reading): ElasticityOptions['plane'] {
  const entry = reading.formulas.parameters.entries.get('plane');
  if (reading.dim === 2)
    return (entry ?? missing(reading, 'plane', 'stress')).choice(['stress', 'strain']);
  if (entry) throw entry.error('"plane" applies only in 2D. Remove it.');
  return undefined;
}

export const elasticityEquation: Equation = {
  name: 'elasticity',
  keys: [...BUILT_IN_KEYS, 'cracks'],
  parameters: ['young', 'poisson', 'plane'],

  read(reading) {
    const required = (name: string, example: string): Value =>
      coefficient(reading, name) ?? missing(reading, name, example);
    reading.formulas.parameters.reserve(QUANTITIES, 'a result of elasticity');
    const { options: common, exact } = readBuiltIn(reading, [], 'elasticity', ['p']);
    const options: ElasticityOptions = {
      ...common,
      young: required('young', '210e9'),
      poisson: required('poisson', '0.3'),
      plane: readPlane(reading),
      cracks: readCrackConditions(reading),
      exact: reading.file.exact && {
        u: exact.u ?? reading.file.exact.missing('u', '[x, 0]'),
        p: exact.p,
      },
    };
    return {
      names: ['u', 'p', ...QUANTITIES, ...(reading.file.cracks ? ON_CRACKS : [])],
      spaces: [{ degree: reading.degree, components: reading.dim, mayRepeat: true }],
      exact,
      drawn: QUANTITIES,
      pictured: ['vonMises'],
      form: (domain) => elasticity(domain, options),
      quantities: (domain, { u, p }) => elasticQuantities(domain, { u, p }, options),
      crackQuantities: (fields) => crackQuantities({ ...fields, u: fields.u }, options),
      crackResults: (domain, fields) => crackResults(domain, fields, options),
    };
  },
};
