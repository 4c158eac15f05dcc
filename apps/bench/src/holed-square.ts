// The flow that the GetFEM peer solves.

export const SQUARE = [
  [0, 1],
  [0, 1],
] as const;
export const HOLE = '0.21 - hypot(x - 0.5, y - 0.5)';
export const FLOW = {
  u: '[cos(pi*x)*sin(pi*y), -sin(pi*x)*cos(pi*y)]',
  p: '(y - 0.5)*cos(2*pi*x) + (x - 0.5)*sin(2*pi*y)',
};
