// What Nitsche's terms on the boundary and the interface share, whatever the equation.
// Penalties are divided by the domain's thickness in cells, since on a thin part no
// full cell is near to lend its stiffness.

import { bind, type Contribution, type Data, type Value } from '@cutfem/assembly';
import type { BoundaryValueProblem } from '../equations/problem.js';

export interface NitscheOptions {
  /** γ in γ/h. */
  readonly penalty: number;
  /** 1 for the symmetric form, and −1 for the nonsymmetric one. */
  readonly theta: number;
}

/** The bound s in h‖flux‖² ≲ s·energy, for a coefficient that may vary within a cell. */
export function fluxBound(
  { domain, weights }: BoundaryValueProblem,
  k: Value,
  kMean: Value,
): Value {
  return bind('k*max(1, k/kMean)/thickness', {
    k,
    kMean,
    thickness: weights?.depth ?? domain.thickness,
  });
}

/** The names `wMinus` and `wPlus`, for a mean on an interface that favours the side where `s` is less. */
export function interfaceWeights(s: string): Data {
  const sum = `(minus(${s}) + plus(${s}))`;
  return { wMinus: `plus(${s})/${sum}`, wPlus: `minus(${s})/${sum}` };
}

/**
 * Burman, Guzmán, Sánchez and Sarkis, "Robust flux error estimation of an unfitted Nitsche method
 * for high-contrast interface problems". The flux is taken mostly from the softer side, and the
 * penalty has the harmonic mean, so that neither depends on the contrast.
 */
export function weightedInterface(
  problem: BoundaryValueProblem,
  fluxOf: (field: string) => string,
  data: Data,
): Contribution {
  return (form) => {
    if (!problem.interface) return;
    const mean = (field: string): string =>
      `(wMinus*minus(${fluxOf(field)}) + wPlus*plus(${fluxOf(field)}))`;
    form.add(
      problem.domain.interface,
      `-inner(${mean('u')}, jump(v)) - theta*inner(${mean('v')}, gap)
       + penalty*2*wMinus*minus(s)/hn*inner(gap, jump(v))
       - inner(source, wPlus*minus(v) + wMinus*plus(v))`,
      {
        data: {
          ...data,
          ...interfaceWeights('s'),
          gap: 'jump(u) - given',
          given: problem.interface.jump,
          source: problem.interface.source,
        },
      },
    );
  };
}
