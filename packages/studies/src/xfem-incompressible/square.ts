// The cracked square of §2.5. The thesis's load is not known, so the tractions are those of an exact
// solution: both singular modes with K = 1, and the next term of Williams' series.

import { bind, errorNorms, integrate, solve, type WeakForm } from '@cutfem/assembly';
import { type ElasticityOptions, elasticity } from '@cutfem/forms';
import { crack } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';

const ENRICHMENTS = {
  'cut-off': { name: 'xfem-cutoff-mixed', r0: 0.01, r1: 0.49 },
  'fixed area': { name: 'xfem-fixed-area-mixed', radius: 0.2 },
  'H only': { name: 'xfem-cutoff-mixed', r1: 0 },
} as const;

export type Enrichment = keyof typeof ENRICHMENTS;

export interface Scheme {
  readonly enrichment: Enrichment;
  readonly pair: string;
  readonly cells: number;
}

const POLAR = {
  r: 'hypot(x, y)',
  t: 'atan2(y, x)',
  c: 'cos(t/2)',
  s: 'sin(t/2)',
};
const EXACT = {
  u: bind(
    `sqrt(r/(2*pi))/2*((1 - cos(t))*[c, s] + [(3 + cos(t))*s, (1 - cos(t))*c])
     + r*sqrt(r)/2*[-sin(t)*s, 2/3*sin(3*t/2) - sin(t)*c]`,
    POLAR,
  ),
  p: bind('(s - c)/sqrt(2*pi*r) - sqrt(r)*c', POLAR),
};

/** The crack runs at the height `offset`, from the left side to the middle. */
export function crackedSquare(cells: number, offset = 0): Domain {
  const box = [0, 1].map((): [number, number] => [-0.5, 0.5]);
  const path = [-0.5, 0].map((x) => [x, offset]);
  return cut(grid({ box, cells, type: 'simplicial' }), undefined, { cracks: [crack({ path })] });
}

/** μ = 1. The mesh fits the square, so there is no stabilisation, as in the thesis. */
export function optionsOf({ enrichment, pair }: Scheme): ElasticityOptions {
  return {
    young: 3,
    poisson: 0.5,
    plane: 'strain',
    source: [0, 0],
    exact: EXACT,
    boundary: [{ neumann: 'exact' }],
    method: { ...ENRICHMENTS[enrichment], pair, ghostStrength: 0 },
  };
}

export function formOf(scheme: Scheme, offset = 0): WeakForm {
  return elasticity(crackedSquare(scheme.cells, offset), optionsOf(scheme));
}

export type Errors = Record<'l2' | 'energy' | 'pressure', number>;

/** That of u in L² is modulo rigid motions. */
export async function errorsOf(scheme: Scheme): Promise<Errors> {
  const { u, p } = await solve(formOf(scheme));
  const data = { u, p, U: EXACT.u, P: EXACT.p, strain: 'sym(grad(u - U))' };
  const root = (square: string): number =>
    Math.sqrt(integrate(u.space.domain.interior, square, data));
  return {
    l2: errorNorms(u, EXACT.u).l2,
    energy: root('2*inner(strain, strain)'),
    pressure: root('(p - P)^2'),
  };
}
