import { COORDINATES, fold, type Scalar } from './graph.js';

/** The total degree in the coordinates, or Infinity if it is no polynomial in them. */
export function polynomialDegree(root: Scalar): number {
  return fold<number>(root, ({ op, args, variable }, degrees) => {
    if (variable) return COORDINATES.includes(variable) ? 1 : 0;
    const largest = Math.max(0, ...degrees);
    if (largest === 0 || op === 'add' || op === 'sub' || op === 'neg') return largest;
    if (op === 'mul') return degrees[0] + degrees[1];
    if (op === 'div' && degrees[1] === 0) return degrees[0];
    if (op === 'pow' && Number.isInteger(args[1].value) && args[1].value > 0)
      return degrees[0] * args[1].value;
    return Infinity;
  });
}
