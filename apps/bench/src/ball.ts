// The peer's Poisson problem: the unit ball in (−1.21, 1.21)^d, with a manufactured solution.

export interface BallCase {
  readonly dim: number;
  readonly degree: number;
  readonly cells: number;
}

export function ballProblem({ dim, degree, cells }: BallCase): Record<string, unknown> {
  return {
    geometry: { levelSet: dim === 2 ? 'hypot(x, y) - 1' : 'hypot(x, y, z) - 1' },
    mesh: { box: Array.from({ length: dim }, () => [-1.21, 1.21]), cells },
    space: { degree },
    equation: 'poisson',
    exact: dim === 2 ? 'sin(2*x)*cos(3*y)' : 'sin(2*x)*cos(3*y)*exp(z/2)',
    // That of the peer.
    solver: { tolerance: 1e-10 },
  };
}

export function describeCase({ dim, degree, cells }: BallCase): string {
  return `${dim}D, p = ${degree}, n = ${cells}`;
}
