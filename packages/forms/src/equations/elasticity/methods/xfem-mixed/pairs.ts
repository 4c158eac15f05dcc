// The pairs of spaces in §2.5 of Amdouni's thesis. They need no Heaviside enrichment, since a crack
// divides a cell into separate elements.

import type { Domain } from '@cutfem/meshes';
import { lagrange, linearWithBubbles, quadraticWithBubbles, type Space } from '@cutfem/spaces';

interface Pair {
  readonly degree: 1 | 2;
  readonly bubbles?: boolean;
  readonly pressure: 0 | 1;
  readonly discontinuous?: boolean;
}

/**
 * A plus sign adds the cubic bubble. The last two pairs are unstable, and are there for comparison.
 */
export const PAIRS: Readonly<Record<string, Pair>> = {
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
