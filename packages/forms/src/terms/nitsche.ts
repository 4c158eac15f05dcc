// What Nitsche's terms on the boundary and the interface share, whatever the equation.
// Penalties are divided by the domain's thickness in cells, since on a thin part no
// full cell is near to lend its stiffness.

import { bind, type Contribution, type Data, type Value } from '@cutfem/assembly';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { faceResistance } from './layers.js';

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
 * What the sides of an interface are weighed by. It is the bound `s`, but
 * a layer has no flux of its own to give, and so counts as rigid.
 */
export function sideStiffness({ weights }: BoundaryValueProblem, s: Value): Value {
  const depth = weights?.layers?.depth;
  return depth ? bind('s*if(depth > 0, 1e30, 1)', { s, depth }) : s;
}

/**
 * Burman, Guzmán, Sánchez and Sarkis, "Robust flux error estimation of an unfitted Nitsche method
 * for high-contrast interface problems". The flux is taken mostly from the softer side, and the
 * penalty has the harmonic mean, so that neither depends on the contrast.
 *
 * `compliances` are formulas for the inverse of a layer's stiffness across itself: one for a scalar,
 * and for a vector those of its normal and its tangential part. A layer's faces get the terms of a film.
 */
export function weightedInterface(
  problem: BoundaryValueProblem,
  fluxOf: (field: string) => string,
  data: Data,
  compliances: readonly string[],
): Contribution {
  return (form) => {
    if (!problem.interface) return;
    const mean = (field: string): string =>
      `(wMinus*minus(${fluxOf(field)}) + wPlus*plus(${fluxOf(field)}))`;
    const names = {
      ...data,
      s: sideStiffness(problem, data.s),
      ...interfaceWeights('s'),
      most: 'penalty*2*wMinus*minus(s)/hn',
      gap: 'jump(u) - given',
      given: problem.interface.jump,
      source: problem.interface.source,
    };
    const layers = problem.weights?.layers;
    if (!layers) {
      form.add(
        problem.domain.interface,
        `-inner(${mean('u')}, jump(v)) - theta*inner(${mean('v')}, gap) + most*inner(gap, jump(v))
         - inner(source, wPlus*minus(v) + wMinus*plus(v))`,
        { data: names },
      );
      return;
    }
    // The source acts on the thick side, so the flux through the contact is what remains beyond it.
    const flux = `(${mean('u')} + (wPlus - wMinus)*source)`;
    const terms = compliances.map((_, k) => {
      const product = (a: string, b: string): string => {
        const [whole, normal] = [`inner(${a}, ${b})`, `dot(${a}, n)*dot(${b}, n)`];
        return compliances.length === 1 ? whole : [normal, `(${whole} - ${normal})`][k];
      };
      return `most/max(1, most*R${k})*${product('gap', 'jump(v)')} - max(0, 1 - most*R${k})*(
        ${product(flux, 'jump(v)')} + ${product(`(gap + R${k}*${flux})`, mean('v'))})`;
    });
    const resistances = compliances.map((own, k) => [
      `R${k}`,
      faceResistance(layers, bind(own, data)),
    ]);
    form.add(
      problem.domain.interface,
      `${terms.join(' + ')} - inner(source, wMinus*minus(v) + wPlus*plus(v))`,
      { data: { ...names, ...Object.fromEntries(resistances) } },
    );
  };
}
