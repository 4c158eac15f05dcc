import { poisson } from '@cutfem/forms';
import { BUILT_IN_KEYS, coefficient, readBuiltIn } from './built-in.js';
import type { Equation } from './equation.js';

export const poissonEquation: Equation = {
  name: 'poisson',
  keys: BUILT_IN_KEYS,
  parameters: ['conductivity', 'reaction'],

  read(reading) {
    const { options, exact } = readBuiltIn(reading);
    const conductivity = coefficient(reading, 'conductivity');
    const reaction = coefficient(reading, 'reaction');
    return {
      names: ['u'],
      spaces: [{ degree: reading.degree, components: 1 }],
      exact,
      form: (domain) => poisson(domain, { ...options, conductivity, reaction }),
    };
  },
};
