// Burman, Hansbo and Larson, "A Cut Finite Element Method for a Model of Pressure in Fractured
// Media", section 5: linear triangles, strong Dirichlet data and β = 10 times the conductivity.

import { errorNorms, type Solution, type Value, type WeakForm } from '@cutfem/assembly';
import { type PoissonOptions, poisson } from '@cutfem/forms';
import { levelSet } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import type { Plot } from '@cutfem/reports';
import { atLeast, type Check } from '../checks.js';
import { seriesBy } from '../rows.js';
import { fittedSlope } from '../statistics.js';

/** (0, width) × (0, 1), divided along a level set. */
export function rock(fracture: string, cells: number | number[], width = 1): Domain {
  const mesh = grid({
    box: [
      [0, width],
      [0, 1],
    ],
    cells,
    type: 'simplicial',
  });
  return cut(mesh, undefined, { interface: levelSet(fracture) });
}

/** No `exact` is given to the method, so that a wrong sign in its coupling shows. */
export function paperForm(
  domain: Domain,
  options: Omit<PoissonOptions, 'method' | 'exact'>,
  parameters: Record<string, number | string> = {},
): WeakForm {
  const method = { name: 'fracture-robust', dirichlet: 'strong', ...parameters };
  return poisson(domain, { ...options, degree: 1, method });
}

export interface Errors {
  readonly l2: number;
  readonly h1: number;
  readonly fractureL2: number;
  readonly fractureH1: number;
}

export function errorsOf(
  { u, uFracture }: Solution,
  rockExact: Value,
  fractureExact: Value,
): Errors {
  const own = errorNorms(uFracture, fractureExact, { over: u.space.domain.interface });
  return { ...errorNorms(u, rockExact), fractureL2: own.l2, fractureH1: own.h1 };
}

type Refined = Errors & { readonly h: number };

export function optimalOrders(rows: readonly Refined[], label: string): Check[] {
  return [
    atLeast(`${label}: rock L2 order`, fittedSlope(rows, 'h', 'l2'), 1.8),
    atLeast(`${label}: rock H1 order`, fittedSlope(rows, 'h', 'h1'), 0.9),
    atLeast(`${label}: fracture L2 order`, fittedSlope(rows, 'h', 'fractureL2'), 1.8),
    atLeast(`${label}: fracture H1 order`, fittedSlope(rows, 'h', 'fractureH1'), 0.9),
  ];
}

export function errorPlots<R extends Refined>(rows: readonly R[], by: keyof R): Plot[] {
  const titles = { l2: 'The rock', fractureL2: 'The fracture' };
  return (['l2', 'fractureL2'] as const).map((norm) => ({
    title: titles[norm],
    xLabel: 'h',
    yLabel: 'L2 error',
    series: seriesBy(rows, 'h', norm, by),
    slopes: [2],
  }));
}
