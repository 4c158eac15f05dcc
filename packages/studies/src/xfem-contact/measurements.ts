import {
  differenceNorms,
  errorNorms,
  evaluateAll,
  integrate,
  nodalResiduals,
  type WeakForm,
} from '@cutfem/assembly';
import { memoised } from '@cutfem/expressions';
import { coercivityLimit } from '@cutfem/forms';
import { cut, grid, measureRule, type PointRule } from '@cutfem/meshes';
import { remembered } from '../measurements.js';
import type { StudySize } from '../runner.js';
import {
  BARBOSA_HUGHES,
  BODY_FORCE,
  type Choice,
  type Discretisation,
  FRICTION,
  type Known,
  type Load,
  PLAIN,
  posed,
  SIDES,
  type Solved,
  sideTraction,
  solved,
  TIP,
  TRESCA,
  thesisLoad,
} from './problems.js';

/** Absolute errors of u, and of the multipliers in L² on the crack. */
export interface Errors {
  readonly l2: number;
  readonly h1: number;
  readonly lambda: number;
}

export function errorsAgainst(
  { exact, normal, shear }: Known,
  { faces, solution }: Solved,
): Errors {
  const { u, normal0, shear0 = 0 } = solution;
  const squares = `(minus(normal0) - (${normal}))^2 + (minus(shear0) - (${shear ?? 0}))^2`;
  const lambda = Math.sqrt(integrate(faces, squares, { normal0, shear0 }, { order: 12 }));
  return { ...errorNorms(u, exact), lambda };
}

export const trescaErrors = remembered(async (choice: Choice, spaces: Discretisation) =>
  errorsAgainst(TRESCA, await solved(TRESCA, choice, spaces)),
);

export type Outcome = Partial<Errors> & { readonly singular: boolean };

/** The size of the side traction at which the thesis's load closes a part of the crack. */
export const PARTLY_CLOSING = 0.01;
export const LOAD = thesisLoad(PARTLY_CLOSING);

export const ALONG = Array.from({ length: 400 }, (_, k) => (TIP * (k + 0.5)) / 400);

export function alongCrack({ domain, solution }: Solved, name: string): number[] {
  const points = ALONG.map((x) => [x, 0]);
  return evaluateAll(domain, solution[name], points) as number[];
}

export const REFERENCE_CELLS = { quick: 29, full: 81 };

export const reference = remembered((size: StudySize) =>
  solved(LOAD, BARBOSA_HUGHES, { pair: 'P2/P1', cells: REFERENCE_CELLS[size] }),
);

/** Cells along a side. Each is twice a prime, so their centres miss the crack and fall anywhere in a mesh's cells. */
const SAMPLING_CELLS = { quick: 38, full: 74 };

const midpoints = remembered((size: StudySize): PointRule => {
  const box = [
    [0, 1],
    [-0.5, 0.5],
  ];
  return measureRule(cut(grid({ box, cells: SAMPLING_CELLS[size] })).interior, 1);
});

const ON_CRACK: PointRule = {
  points: ALONG.map((x) => [x, 0]),
  weights: ALONG.map(() => TIP / ALONG.length),
};

/** Under the thesis's load, modulo rigid motions. The meshes are not nested, so it is by the midpoint rule. */
export const errorsAgainstReference = remembered(
  async (choice: Choice, spaces: Discretisation, size: StudySize): Promise<Errors> => {
    const { solution: coarse } = await solved(LOAD, choice, spaces);
    const { solution: fine } = await reference(size);
    return {
      ...differenceNorms(coarse.u, fine.u, midpoints(size)),
      lambda: differenceNorms(coarse.normal0, fine.normal0, ON_CRACK).l2,
    };
  },
);

/** The opening at the mouth, and the work L(u) of the thesis's load. */
export function openingAndWork(
  { domain, solution: { u } }: Solved,
  size: number,
): { opening: number; work: number } {
  const mouth = [-1e-7, 1e-7].map((y) => [0, y]);
  const [below, above] = evaluateAll(domain, 'u[1]', mouth, { u }) as number[];
  const work =
    integrate(domain.interior, `dot(${BODY_FORCE}, u)`, { u }) +
    integrate(domain.boundary.where(SIDES), `dot(${sideTraction(size)}, u)`, { u });
  return { opening: above - below, work };
}

/** Where the crack closes, if it is closed from there to its tip. */
export function closesAt({ faces, solution }: Solved): number {
  const lambda = solution.normal0Moment ?? solution.normal0;
  return TIP - integrate(faces, 'minus(lambda) < -1e-10', { lambda });
}

/** Where it sticks, likewise. */
export function sticksAt({ faces, solution }: Solved): number {
  const lambda = solution.shear0Moment ?? solution.shear0;
  return TIP - integrate(faces, `abs(minus(lambda)) < ${FRICTION} - 1e-10`, { lambda });
}

/** The largest |max(λᵢ, gapᵢ)|, with each gap per unit of the crack's length. */
export function complementarity({ form, solution }: Solved): number {
  const [name] = Object.keys(form.fields).filter((own) => form.field(own).bounds);
  const gaps = nodalResiduals(form, solution)[name];
  const { coefficients } = solution[name];
  const perLength = coefficients.length / TIP;
  return Math.max(
    ...coefficients.map((lambda, k) => Math.abs(Math.max(lambda, perLength * gaps[k]))),
  );
}

/** The gamma at which the least eigenvalue of K − K_γ passes through zero. */
function limitOf(load: Load, spaces: Discretisation): number {
  const formBy = (choice: Choice): WeakForm => posed(load, choice, spaces).form;
  return coercivityLimit(formBy(PLAIN), formBy({ ...BARBOSA_HUGHES, gamma: 1 }), 'u');
}

/** The limit does not depend on the multiplier, so pairs with one displacement share it. */
const limitsUnder = memoised((load: Load) =>
  memoised((spaces: Discretisation) => limitOf(load, spaces), {
    keyOf: ({ pair, cells }) => `${pair.split('/')[0]} ${cells}`,
  }),
);

export function gammaLimit(load: Load, spaces: Discretisation): number {
  return limitsUnder(load)(spaces);
}

export function halfCoercive(load: Load, spaces: Discretisation): Choice {
  return { ...BARBOSA_HUGHES, gamma: gammaLimit(load, spaces) / 2 };
}
