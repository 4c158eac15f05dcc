import { Bezier, interpolateEvenly } from '@cutfem/geometry';
import type { RuleOptions } from '../rules/rule-options.js';

/** The polynomials that stand for a curve under a rule's `degree`: they meet it at evenly spaced parameters. */
export function approximateCurve(
  curve: Bezier,
  { degree, parts = 1 }: RuleOptions,
  noise: number,
): Bezier[] {
  const isPolynomial = curve.w.every((weight) => weight === curve.w[0]);
  if (!degree || (isPolynomial && curve.degree <= degree) || curve.size <= noise) return [curve];
  const ones = new Array<number>(degree + 1).fill(1);
  return Array.from({ length: parts }, (_, k) => {
    const nodes = ones.map((__, j) => curve.at((k + j / degree) / parts));
    const [x, y] = [0, 1].map((axis) => interpolateEvenly(nodes.map((node) => node[axis])));
    return new Bezier(x, y, ones, curve.name);
  });
}
