// The disc of §6 in Burman, Hansbo and Larson, "Cut finite element method for divergence free
// approximation of incompressible flow". The meshes are ours.

import { errorNorms, integrate, sampledMaximum, solve } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import { remembered } from '../measurements.js';
import { EXACT } from '../stokes-nitsche/disc.js';

export const SIDE = 1.3;
/** The paper's weight of the multiplier's jumps. */
export const GAMMA = 1;
export const FLUID = { degree: 1, viscousTerm: 'gradient' } as const;

export function disc(cells: number): Domain {
  const box = [-0.63, -0.66].map((low): [number, number] => [low, low + SIDE]);
  return cut(
    grid({ box, cells, type: 'simplicial' }),
    levelSet('hypot(x, y) - 0.5').interpolated(1),
  );
}

export type Errors = Record<
  'l2' | 'h1' | 'divergence' | 'pressure' | 'uncut' | 'multiplier',
  number
>;

async function measure(name: string, cells: number, recovery: string): Promise<Errors> {
  const method = { name, recovery, gamma: GAMMA };
  const { u, p, multiplier } = await solve(stokes(disc(cells), { ...FLUID, exact: EXACT, method }));
  const { domain } = u.space;
  const macros = new Int32Array(p.space.size);
  for (const element of domain.uncutCells.elements) macros[p.space.nodesOf(element)[0]]++;
  const uncut = domain.active.filter((element) => macros[p.space.nodesOf(element)[0]] === 6);
  const over = domain.interior.on(uncut);
  const data = { p, multiplier, exactU: EXACT.u, exactP: EXACT.p };
  // The pressure's free constant is the one that fits best on the uncut macro cells.
  const shift = integrate(over, 'p - exactP', data) / over.size();
  const gap = `multiplier - ${multiplier.space.components > 1 ? '(exactP*n - dn(exactU))' : 'exactP'}`;
  return {
    ...errorNorms(u, EXACT.u),
    divergence: sampledMaximum(domain.active, 'div(u)', { u }, 2),
    pressure: Math.sqrt(integrate(domain.interior, '(p - exactP - shift)^2', { ...data, shift })),
    uncut: errorNorms(p, EXACT.p, { over }).l2,
    multiplier: Math.sqrt(integrate(domain.boundary, `inner(${gap}, ${gap})`, data)),
  };
}

export const errorsOf = remembered(measure);
