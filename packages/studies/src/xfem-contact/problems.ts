// The cracked square of Amdouni's chapters 3 and 5, with Lamé's constants 1 and 1, and its loads.

import { bind, type Solution, solve, type Value, type WeakForm } from '@cutfem/assembly';
import { type ElasticityOptions, elasticity } from '@cutfem/forms';
import { crack } from '@cutfem/geometry';
import {
  type Cracks,
  cut,
  type Domain,
  explicitMesh,
  type Measure,
  type Mesh,
} from '@cutfem/meshes';
import { remembered } from '../measurements.js';

export const TIP = 0.5;
export const FRICTION = 0.09;
const MATERIAL = { young: 2.5, poisson: 0.25, plane: 'strain' } as const;

/** In cells. Below a quarter, every quadrilateral stays convex. */
const JITTER = 0.24;

/**
 * Irregular triangles. With an even count a row of vertices is scattered about the crack, which so
 * cuts slivers and chords of every size. With an odd count it passes between two rows.
 */
export function triangles(cells: number): Mesh {
  let state = 12345 + cells;
  const shift = (k: number): number => {
    state = (state * 16807) % 2147483647;
    return k === 0 || k === cells ? 0 : JITTER * ((2 * state) / 2147483647 - 1);
  };
  const vertices: number[][] = [];
  for (let j = 0; j <= cells; j++) {
    for (let i = 0; i <= cells; i++) {
      // With no ghost penalty, Nitsche's terms must not meet a sliver at the mouth.
      const lift = i <= 1 && 2 * j === cells ? 0.4 : shift(j);
      vertices.push([(i + shift(i)) / cells, (j + lift) / cells - 0.5]);
    }
  }
  const gap = (a: number, b: number): number =>
    Math.hypot(vertices[a][0] - vertices[b][0], vertices[a][1] - vertices[b][1]);
  const list: number[][] = [];
  for (let j = 0; j < cells; j++) {
    for (let i = 0; i < cells; i++) {
      const a = j * (cells + 1) + i;
      const [b, c, d] = [a + 1, a + cells + 2, a + cells + 1];
      if (gap(a, c) < gap(b, d)) list.push([a, b, c], [a, c, d]);
      else list.push([a, b, d], [b, c, d]);
    }
  }
  return explicitMesh({ vertices, cells: list });
}

const ELEMENTS = {
  'P2/P1': { degree: 2, multiplierDegree: 1 },
  'P2/P0': { degree: 2, multiplierDegree: 0 },
  'P1+/P1': { degree: 1, multiplierDegree: 1, element: 'bubble' },
  'P1/P1': { degree: 1, multiplierDegree: 1 },
  'P1/P0': { degree: 1, multiplierDegree: 0 },
  'P2/P1 weak': { degree: 2, multiplierDegree: 1, cone: 'weak' },
  'P1/P1 weak': { degree: 1, multiplierDegree: 1, cone: 'weak' },
} as const;

export type Pair = keyof typeof ELEMENTS;
export const PAIRS: readonly Pair[] = ['P2/P1', 'P2/P0', 'P1+/P1', 'P1/P1', 'P1/P0'];
export const LINEAR_PAIRS: readonly Pair[] = ['P1/P0', 'P1/P1'];
export const WEAK_PAIRS: readonly Pair[] = ['P2/P1 weak', 'P1/P1 weak'];

export const PLAIN = { name: 'contact-multiplier' };
export const BARBOSA_HUGHES = { name: 'contact-barbosa-hughes' };
export const PROJECTION = { name: 'tresca-local-projection' };
export type Choice = {
  readonly name: string;
  readonly gamma?: number;
  readonly patchSize?: number;
};

export type Load = Pick<ElasticityOptions, 'source' | 'boundary' | 'cracks'>;

/** A load with its solution, and that solution's σ_yy and σ_xy on the crack. */
export interface Known extends Load {
  readonly exact: Value;
  readonly normal: string;
  readonly shear?: string;
}

export const BODY_FORCE = '[0, 3.5*x*(1 - x)*y*cos(2*pi*x)]';
export const SIDES = 'x == 0 or x == 1';
export const sideTraction = (size: number): string => `[0, ${size}*sin(2*pi*y)]`;

/** The thesis's load, which balances itself. */
export function thesisLoad(size: number, friction = 0): Load {
  return {
    source: BODY_FORCE,
    boundary: [{ where: SIDES, neumann: sideTraction(size) }],
    cracks: [{ contact: true, friction }],
  };
}

function about(centre: number, formula: string): Value {
  return bind(formula, { r: `hypot(x - ${centre}, y)`, t: `atan2(y, x - ${centre})` });
}

/** Williams' terms in r^(3/2), for κ = 2. Ahead of their centre the traction is −√r. */
const OPENING = 'r^1.5/2*[sin(t)*sin(t/2) - cos(1.5*t)/3, sin(t)*cos(t/2) - sin(1.5*t)]';
const SLIDING = 'r^1.5/2*[-sin(t)*cos(t/2) - sin(1.5*t), sin(t)*sin(t/2) + cos(1.5*t)/3]';

const HELD = { source: [0, 0], boundary: [{ dirichlet: 'exact' }] };

export const CLOSES_AT = 0.27;

export const SIGNORINI: Known = {
  ...HELD,
  cracks: [{ contact: true }],
  exact: about(CLOSES_AT, OPENING),
  normal: `-sqrt(max(0, x - ${CLOSES_AT}))`,
};

export const TRESCA_ZONES = { closes: 0.17, sticks: 0.31 };

export const TRESCA: Known = {
  ...HELD,
  cracks: [{ contact: true, friction: FRICTION }],
  exact: bind(`0.2*(opening + sliding) + [${FRICTION}*y, 0]`, {
    opening: about(TRESCA_ZONES.closes, OPENING),
    sliding: about(TRESCA_ZONES.sticks, SLIDING),
  }),
  normal: `-0.2*sqrt(max(0, x - ${TRESCA_ZONES.closes}))`,
  shear: `${FRICTION} - 0.2*sqrt(max(0, x - ${TRESCA_ZONES.sticks}))`,
};

/** The uniform stresses σ_yy = −0.1 and σ_xy = s, and the tip's field with K_II = 0.1. */
export const SLIDING_TIP: Known = {
  ...TRESCA,
  exact: about(
    TIP,
    `[0.0125*x + ${FRICTION}*y, -0.0375*y]
     + 0.05*sqrt(r/(2*pi))*[(4 + cos(t))*sin(t/2), -cos(t)*cos(t/2)]`,
  ),
  normal: '-0.1',
  shear: `${FRICTION}`,
};

export interface Discretisation {
  readonly pair: Pair;
  readonly cells: number;
}

export interface Posed {
  readonly domain: Domain;
  readonly faces: Measure;
  readonly options: ElasticityOptions;
  readonly form: WeakForm;
}

const crackedSquare = remembered((cells: number): Domain => {
  const path = [0, TIP].map((x) => [x, 0]);
  return cut(triangles(cells), undefined, { cracks: [crack({ path })] });
});

/** As in the thesis, there is no ghost penalty. */
export function posed(load: Load | Known, choice: Choice, { pair, cells }: Discretisation): Posed {
  const domain = crackedSquare(cells);
  const { degree, ...spaces } = ELEMENTS[pair];
  const { source, boundary, cracks } = load;
  const exact = 'exact' in load ? load.exact : undefined;
  const method = { ...choice, ...spaces, r0: 0.01, r1: 0.49, ghost: 'none' };
  const options = { ...MATERIAL, source, boundary, cracks, exact, degree, method };
  const { faces } = domain.cracks as Cracks;
  return { domain, faces, options, form: elasticity(domain, options) };
}

export type Solved = Posed & { readonly solution: Solution };

export async function solved(...args: Parameters<typeof posed>): Promise<Solved> {
  const problem = posed(...args);
  return { ...problem, solution: await solve(problem.form) };
}
