import { assemble, errorNorms, evaluateAll, integrate } from '@cutfem/assembly';
import { SolveError } from '@cutfem/expressions';
import { largestEigenpair, SparseMatrix } from '@cutfem/solvers';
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

/** Several studies ask for the same solutions. */
function remembered<Args extends unknown[], T>(
  compute: (...args: Args) => T,
): (...args: Args) => T {
  const known = new Map<string, T>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key) as T;
  };
}

export const trescaErrors = remembered(async (choice: Choice, spaces: Discretisation) =>
  errorsAgainst(TRESCA, await solved(TRESCA, choice, spaces)),
);

export type Outcome = Partial<Errors> & { readonly singular: boolean };

export async function unlessSingular(measure: () => Promise<Errors>): Promise<Outcome> {
  try {
    return { ...(await measure()), singular: false };
  } catch (error) {
    if (error instanceof SolveError && /matrix is singular/.test(error.message))
      return { singular: true };
    throw error;
  }
}

/** The size of the side traction at which the thesis's load closes a part of the crack. */
export const PARTLY_CLOSING = 0.01;
export const LOAD = thesisLoad(PARTLY_CLOSING);

function lattice(side: number): number[][] {
  return Array.from({ length: side ** 2 }, (_, k) => [
    ((k % side) + 0.5) / side,
    (Math.floor(k / side) + 0.5) / side - 0.5,
  ]);
}

/** Their sides are twice a prime, so the points miss the crack and fall anywhere in a mesh's cells. */
const LATTICES = { quick: lattice(38), full: lattice(74) };

export const ALONG = Array.from({ length: 400 }, (_, k) => (TIP * (k + 0.5)) / 400);

export function alongCrack({ domain, solution }: Solved, name: string): number[] {
  const points = ALONG.map((x) => [x, 0]);
  return evaluateAll(domain, solution[name], points) as number[];
}

/** Meshes that are not nested are compared by the midpoint rule. A row of `u` is u and then ∇u. */
type Samples = { readonly u: number[][]; readonly lambda: number[] };

function samplesOf(own: Solved, size: StudySize): Samples {
  const values = '[u[0], u[1], g[0][0], g[0][1], g[1][0], g[1][1]]';
  const u = evaluateAll(own.domain, values, LATTICES[size], { u: own.solution.u, g: 'grad(u)' });
  return { u: u as number[][], lambda: alongCrack(own, 'normal0') };
}

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

export const REFERENCE_CELLS = { quick: 29, full: 81 };

export const reference = remembered((size: StudySize) =>
  solved(LOAD, BARBOSA_HUGHES, { pair: 'P2/P1', cells: REFERENCE_CELLS[size] }),
);
const referenceSamples = remembered(async (size: StudySize) =>
  samplesOf(await reference(size), size),
);

/** Under the thesis's load. */
export const errorsAgainstReference = remembered(
  async (choice: Choice, spaces: Discretisation, size: StudySize) =>
    distance(
      samplesOf(await solved(LOAD, choice, spaces), size),
      await referenceSamples(size),
      size,
    ),
);

/** Modulo rigid motions. */
function distance(coarse: Samples, fine: Samples, size: StudySize): Errors {
  const errors = coarse.u.map((row, k) => row.map((value, c) => value - fine.u[k][c]));
  // About the centre, the translations and the rotation are orthogonal.
  const arms = LATTICES[size].map(([x, y]) => [-y, x - 0.5]);
  const [a, b] = [0, 1].map((c) => mean(errors.map((row) => row[c])));
  const turn =
    mean(errors.map((row, k) => row[0] * arms[k][0] + row[1] * arms[k][1])) /
    mean(arms.map(([p, q]) => p ** 2 + q ** 2));
  const values = errors.map(
    (row, k) => (row[0] - a - turn * arms[k][0]) ** 2 + (row[1] - b - turn * arms[k][1]) ** 2,
  );
  const slopes = errors.map(
    ([, , xx, xy, yx, yy]) => xx ** 2 + (xy + turn) ** 2 + (yx - turn) ** 2 + yy ** 2,
  );
  const pressures = coarse.lambda.map((value, k) => (value - fine.lambda[k]) ** 2);
  return {
    l2: Math.sqrt(mean(values)),
    h1: Math.sqrt(mean(slopes)),
    lambda: Math.sqrt(TIP * mean(pressures)),
  };
}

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

/** The largest |max(λᵢ, gapᵢ)|, with each gap taken from a fresh assembly, per unit of the crack's length. */
export function complementarity({ form, solution }: Solved): number {
  const names = Object.keys(form.fields);
  const x = Float64Array.from(names.flatMap((name) => [...solution[name].coefficients]));
  const { matrix, rhs } = assemble(form);
  const image = new Float64Array(x.length);
  matrix.apply(x, image);
  const bounded = names.findIndex((name) => form.field(name).bounds);
  const start = names.slice(0, bounded).reduce((sum, name) => sum + solution[name].space.size, 0);
  const { coefficients } = solution[names[bounded]];
  const perLength = coefficients.length / TIP;
  const defects = coefficients.map((lambda, k) =>
    Math.abs(Math.max(lambda, perLength * (image[start + k] - rhs[start + k]))),
  );
  return Math.max(...defects);
}

/** The gamma at which the least eigenvalue of K − K_γ passes through zero. */
function limitOf(load: Load, spaces: Discretisation): number {
  const [plain, stabilised] = [PLAIN, { ...BARBOSA_HUGHES, gamma: 1 }].map((choice) => {
    const { form } = posed(load, choice, spaces);
    return { matrix: assemble(form).matrix, size: form.field('u').space.size };
  });
  const { size } = plain;
  const combined = (share: number): SparseMatrix =>
    SparseMatrix.fromRows(size, size, (i, row) => {
      // The rigid motions of a free body are in the kernels of both. This keeps K regular.
      if (share === 0) row.add(i, 1e-10 * plain.matrix.get(i, i));
      const { rowStart, columnIndex, values } = stabilised.matrix;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        if (j >= size) continue;
        const ofGamma = (values[k] + stabilised.matrix.get(j, i)) / 2;
        row.add(j, (plain.matrix.get(i, j) + plain.matrix.get(j, i)) / 2 - share * ofGamma);
      }
    });
  return 1 / largestEigenpair(combined(1), combined(0)).value;
}

const limits = new Map<Load, Map<string, number>>();

/** The limit does not depend on the multiplier, so pairs with one displacement share it. */
export function coercivityLimit(load: Load, spaces: Discretisation): number {
  const known = limits.get(load) ?? new Map<string, number>();
  const key = `${spaces.pair.split('/')[0]} ${spaces.cells}`;
  const limit = known.get(key) ?? limitOf(load, spaces);
  limits.set(load, known.set(key, limit));
  return limit;
}

export function halfCoercive(load: Load, spaces: Discretisation): Choice {
  return { ...BARBOSA_HUGHES, gamma: coercivityLimit(load, spaces) / 2 };
}
