// The default rule for solids: see `Column`.

import type { NamedRule } from './named-rule.js';

export const prisms: NamedRule = {
  name: 'prisms',
  solid: (polyhedron) => polyhedron.prisms(),
};
