// The peer's Poisson problem: the unit ball in (−1.21, 1.21)^d, with a manufactured solution.

export interface BallCase {
  readonly dim: number;
  readonly degree: number;
  readonly cells: number;
}

export function ballProblem({ dim }: BallCase): { box: number[][]; shape: string; exact: string } {
  return {
    box: Array.from({ length: dim }, () => [-1.21, 1.21]),
    shape: dim === 2 ? 'hypot(x, y) - 1' : 'hypot(x, y, z) - 1',
    exact: dim === 2 ? 'sin(2*x)*cos(3*y)' : 'sin(2*x)*cos(3*y)*exp(z/2)',
  };
}

export function describeCase({ dim, degree, cells }: BallCase): string {
  return `${dim}D, p = ${degree}, n = ${cells}`;
}
