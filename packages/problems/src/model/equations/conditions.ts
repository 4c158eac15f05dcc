// The `boundary` section.

import type { Value } from '@cutfem/assembly';
import { type BoundaryCondition, key } from '@cutfem/forms';
import type { Entry } from '../../file/entry.js';
import type { Reading } from './equation.js';
import { readConditionals, WHERE } from './parts.js';

const ROBIN = key.mapping('The flux is coefficient*(value - u)', {
  coefficient: key.value('The coefficient of transfer', { example: '10' }),
  value: key.value('The value outside', { default: '0' }),
});

const CONDITION = key.mapping('A condition', {
  where: WHERE,
  dirichlet: key.value(
    'The value of the field, or for darcy of the pressure. In a list, "free" leaves a component out.',
  ),
  neumann: key.value('The flux or the traction, or for darcy u·n'),
  robin: ROBIN,
});

export const BOUNDARY = key.list(
  'The boundary conditions. The first match wins, and what none matches has no flux or traction.',
  CONDITION,
);

export function readBoundary(list: Entry, reading: Reading): BoundaryCondition[] {
  const { formulas } = reading;
  const value = (entry: Entry, words = ['exact']): Value => {
    if (entry.isList && entry.list().length > 0)
      return entry.list().map((item) => value(item, [...words, 'free']));
    return words.find((word) => formulas.isWord(entry, word)) ?? formulas.value(entry);
  };
  const load = (entry: Entry): Value => {
    const free = [...entry.walk()].find((own) => formulas.isWord(own, 'free'));
    if (free) throw free.error('"free" may stand only in the list of a "dirichlet".');
    return value(entry);
  };
  const robin = (entry: Entry): BoundaryCondition['robin'] => {
    const keys = entry.read(ROBIN);
    return {
      coefficient: formulas.value(keys.coefficient),
      value: keys.value && load(keys.value),
    };
  };
  return readConditionals(list, CONDITION, reading).map(({ where, keys }) => ({
    where,
    dirichlet: keys.dirichlet && value(keys.dirichlet),
    neumann: keys.neumann && load(keys.neumann),
    robin: keys.robin && robin(keys.robin),
  }));
}
