// The pairs of §2.5. Each space has its Heaviside functions already, since cracks divide its cells.

import type { Domain } from '@cutfem/meshes';
import { lagrange, linearWithBubbles, quadraticWithBubbles, type Space } from '@cutfem/spaces';

interface Elements {
  readonly degree: 1 | 2;
  readonly bubbles?: boolean;
  readonly pressure: 0 | 1;
  readonly discontinuous?: boolean;
}

/** A plus is the cubic bubble. The last two are unstable, and serve as controls. */
export const PAIRS: Readonly<Record<string, Elements>> = {
  'P1+/P1': { degree: 1, bubbles: true, pressure: 1 },
  'P2/P1': { degree: 2, pressure: 1 },
  'P2/P0': { degree: 2, pressure: 0 },
  'P2+/P1': { degree: 2, bubbles: true, pressure: 1 },
  'P2+/P1disc': { degree: 2, bubbles: true, pressure: 1, discontinuous: true },
  'P1/P1': { degree: 1, pressure: 1 },
  'P1/P0': { degree: 1, pressure: 0 },
};

/** The displacement's space and the pressure's. */
export function spacesOf(domain: Domain, pair: string): [Space, Space] {
  const { degree, bubbles, pressure, discontinuous } = PAIRS[pair];
  const vectors = { components: domain.dim };
  const withBubbles = degree === 1 ? linearWithBubbles : quadraticWithBubbles;
  return [
    bubbles ? withBubbles(domain, vectors) : lagrange(domain, degree, vectors),
    lagrange(domain, pressure, { discontinuous }),
  ];
}
