// The default rule for solids: see `Column`.

import { addTile } from '../tiles/tile.js';
import type { NamedRule } from './named-rule.js';

export const prisms: NamedRule = {
  name: 'prisms',

  solid(polyhedron, request, add) {
    for (const prism of polyhedron.prisms()) addTile(prism, request, add);
  },
};
