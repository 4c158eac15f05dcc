// Many rules on the same cut cells, which are clipped once.

import type { Domain } from '@cutfem/meshes';
import { Cell, chooseRule, Rule, type RuleOptions } from '@cutfem/quadrature';

/** Gives a rule on each cut cell, in reference coordinates and in a buffer that is reused. */
export type CutRules = (
  options: RuleOptions,
  visit: (rule: Rule, cell: Cell, index: number) => void,
) => void;

export function cutRulesOf(domain: Domain): CutRules {
  const cuts = Array.from(domain.cutCells.elements, (element) => {
    const cell = new Cell(domain.mesh.reference);
    domain.load(element, cell);
    return { cell, cut: domain.cutOf(element, cell) };
  });
  const rule = new Rule();
  return (options, visit) => {
    const chosen = chooseRule(domain.shape, options);
    for (const [index, { cell, cut }] of cuts.entries()) {
      ((chosen && cut.by?.(chosen)) ?? cut).volume(0, rule.clear());
      visit(rule, cell, index);
    }
  };
}

/** The points of a lattice over the unit square or cube, with `count` along a side. */
export function latticeSeeds(count: number, dim: number): number[][] {
  return Array.from({ length: count ** dim }, (_, k) =>
    Array.from({ length: dim }, (__, i) => (Math.floor(k / count ** i) % count) / (count - 1)),
  );
}

/** Fans from each point of a lattice over the cell. */
export function latticeFans(count: number): RuleOptions[] {
  return latticeSeeds(count, 2).map((seed) => ({ name: 'folded-fan', seed, seedIn: 'cell' }));
}
