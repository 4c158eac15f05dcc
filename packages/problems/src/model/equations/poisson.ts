import { poisson } from '@cutfem/forms';
import { readFracture } from '../divider.js';
import { BUILT_IN_KEYS, coefficient, readBuiltIn } from './built-in.js';
import type { Equation } from './equation.js';

export const poissonEquation: Equation = {
  name: 'poisson',
  keys: [...BUILT_IN_KEYS, 'fracture', 'cracks'],
  parameters: ['conductivity', 'reaction'],

  read(reading) {
    const others = reading.file.fracture ? ['uFracture'] : [];
    const { options, exact } = readBuiltIn(reading, others);
    const fracture = readFracture(reading, exact.uFracture);
    const conductivity = coefficient(reading, 'conductivity');
    const reaction = coefficient(reading, 'reaction');
    return {
      names: ['u', 'multiplier', ...others],
      onInterface: others,
      spaces: [{ degree: reading.degree, components: 1, mayRepeat: true }],
      exact,
      form: (domain) => poisson(domain, { ...options, conductivity, reaction, fracture }),
    };
  },
};
