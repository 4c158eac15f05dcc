// The flow of §7.1 in Burman and Hansbo, "Fictitious domain methods using cut elements: III". The
// paper gives neither the radius nor the meshes, so those are ours.

import { errorNorms, type Solution, solve } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';

export const EXACT = { u: ['20*x*y^3', '5*x^4 - 5*y^4'], p: '60*x^2*y - 20*y^3' };

/** The paper's parameters. With its γ_μ = 10, the form with bubbles is not coercive. */
export const SCHEMES = {
  P1P1: { pair: 'equal-order', ghost: 'derivative-jump', penalty: 10, ghostStrength: 0.1 },
  MINI: { pair: 'mini', ghost: 'patch-projection', penalty: 40, ghostStrength: 0.1 },
};

export type Scheme = keyof typeof SCHEMES;
export type Changes = Readonly<Record<string, number>>;

export const SIDE = 2.5;

export function optionsOf(scheme: Scheme, changes: Changes): Parameters<typeof stokes>[1] {
  const method = { name: 'burman-hansbo-nitsche', pressureStrength: 0.1, ...SCHEMES[scheme] };
  return { degree: 1, viscousTerm: 'gradient', exact: EXACT, method: { ...method, ...changes } };
}

export function solveOnDisc(
  scheme: Scheme,
  cells: number,
  changes: Changes = {},
): Promise<Solution> {
  const box = [-1.21, -1.27].map((low): [number, number] => [low, low + SIDE]);
  const disc = levelSet('hypot(x, y) - 1').interpolated(1);
  const domain = cut(grid({ box, cells, type: 'simplicial' }), disc);
  return solve(stokes(domain, optionsOf(scheme, changes)));
}

export function errorsOf({ u, p }: Solution): Record<'l2' | 'h1' | 'pressure', number> {
  return { ...errorNorms(u, EXACT.u), pressure: errorNorms(p, EXACT.p).l2 };
}
