// The flow round a disc of §4 in Fournié and Lozinski, "Stability and optimal convergence of
// unfitted extended finite element methods with Lagrange multipliers for the Stokes equations".

import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { ball } from '@cutfem/geometry';
import { connectivityOf, cut, type Domain, explicitMesh, grid, type Mesh } from '@cutfem/meshes';

const RADIUS = 0.21;
const EXACT = {
  u: ['cos(pi*x)*sin(pi*y)', '-sin(pi*x)*cos(pi*y)'],
  p: '(y - 0.5)*cos(2*pi*x) + (x - 0.5)*sin(2*pi*y)',
};

/** Bessel's J₁, by its series. */
function besselJ1(x: number): number {
  let sum = 0;
  for (let k = 0, term = x / 2; k < 20; k++, term *= -((x / 2) ** 2) / (k * (k + 1))) sum += term;
  return sum;
}

/** The force is −∫f over the disc, which comes to (0, R J₁(2πR)). */
const FORCE = [0, RADIUS * besselJ1(2 * Math.PI * RADIUS)];

/** How the squares are split. The paper does not say. */
export type Diagonals = 'parallel' | 'alternating';

function meshOf(cells: number, diagonals: Diagonals): Mesh {
  const box = [0, 1].map((): [number, number] => [0, 1]);
  if (diagonals === 'parallel') return grid({ box, cells, type: 'simplicial' });
  const squares = connectivityOf(grid({ box, cells }));
  const triangles = squares.cells.flatMap(([a, b, c, d]) => {
    const [x, y] = squares.vertices[a];
    const rises = Math.round((x + y) * cells) % 2 === 0;
    return [rises ? [a, b, d] : [a, b, c], rises ? [a, d, c] : [b, d, c]];
  });
  return explicitMesh({ vertices: squares.vertices, cells: triangles });
}

export function fluid(cells: number, diagonals: Diagonals): Domain {
  return cut(meshOf(cells, diagonals), ball([0.5, 0.5], RADIUS).complement());
}

export const THRESHOLD = 0.01;
const RESIDUAL = { name: 'haslinger-renard-multiplier', gamma: 0.05, pressureStrength: 0.05 };
const PENALTY = { name: 'burman-hansbo-multiplier', gamma: 0.05, pressureStrength: 0.05 };

/** The paper's methods, with its parameters. */
const METHODS = {
  unstabilised: { ...RESIDUAL, gamma: 0, pressureStrength: 0 },
  'Barbosa–Hughes': { ...RESIDUAL, threshold: 0, pressureStrength: 0 },
  // Enough to pick one solution where the pressure has spurious modes.
  'Barbosa–Hughes, θ = 1e-8': { ...RESIDUAL, threshold: 0, pressureStrength: 1e-8 },
  'Barbosa–Hughes, γ₀ = 0.001': { ...RESIDUAL, threshold: 0, gamma: 0.001 },
  'Haslinger–Renard': { ...RESIDUAL, threshold: THRESHOLD },
  'Burman–Hansbo, jump': { ...PENALTY, stabilisation: 'jump' },
  'Burman–Hansbo, gradient': { ...PENALTY, stabilisation: 'gradient' },
};

/** A method, and the degrees of u, p and λ. */
export interface Variant {
  readonly method: keyof typeof METHODS;
  readonly triple: `P${1 | 2}/P${0 | 1}/P${0 | 1}`;
}

export type Errors = Record<'l2' | 'h1' | 'pressure' | 'force', number>;

export function degreesOf({ triple }: Pick<Variant, 'triple'>): number[] {
  return triple.split('/').map((space) => Number(space.slice(1)));
}

export async function errorsOf(variant: Variant, cells: number): Promise<Errors> {
  const [degree, pressureDegree, multiplierDegree] = degreesOf(variant);
  const pair =
    degree === 2 ? 'taylor-hood' : pressureDegree === 1 ? 'equal-order' : 'discontinuous';
  const method = { ...METHODS[variant.method], pair, multiplierDegree, ghostStrength: 0 };
  const domain = fluid(cells, 'parallel');
  const { u, p, multiplier } = await solve(stokes(domain, { degree, exact: EXACT, method }));
  const body = domain.boundary.where('hypot(x - 0.5, y - 0.5) < 0.4');
  const misses = FORCE.map(
    (exact, i) => integrate(body, `multiplier[${i}]`, { multiplier }) - exact,
  );
  return {
    ...errorNorms(u, EXACT.u),
    pressure: errorNorms(p, EXACT.p).l2,
    force: Math.hypot(...misses),
  };
}
