// Robin conditions of any stiffness, after Juntunen and Stenberg, "Nitsche's method for general
// boundary conditions". A film that is stiffer than Nitsche's penalty would lock the cut cells, and
// multiply the rounding in its flux by its coefficient.

import { type Contribution, cellIntegrals, type Data, type Value } from '@cutfem/assembly';
import type { BoundaryPart } from '../conditions/boundary.js';
import type { BoundaryValueProblem } from '../equations/problem.js';

/** The parts of the boundary, in which a Robin condition is a `film` on the cells where its coefficient exceeds `penalty`·`stiffness`/h. */
export function withFilms(
  { domain, boundary }: BoundaryValueProblem,
  penalty: number,
  stiffness: Value,
): BoundaryPart[] {
  return boundary.flatMap((part): BoundaryPart[] => {
    const { measure, robin } = part;
    if (!robin || penalty === 0) return [part];
    const data = { ...robin, penalty, stiffness };
    const { values } = cellIntegrals(measure, 'coefficient*hn > penalty*stiffness', data);
    // All MPI ranks must have the same terms.
    const [stiffSize] = domain.total(Float64Array.of(values.reduce((a, b) => a + b, 0)));
    if (!(stiffSize > 0)) return [part];
    const [stiff, soft] = [true, false].map((isStiff) =>
      measure.on(domain.active.filter((element) => values[element] > 0 === isStiff)),
    );
    return [
      { measure: stiff, film: robin },
      { measure: soft, robin },
    ];
  });
}

/**
 * The terms of the stiff films. With the residual R = flux + α(u − g), they are the natural term less
 * R(u)·R(v)·w/α. The paper's w is α/(α + P), for Nitsche's penalty P. Here it is 1 − P/α, or 0 if
 * α < P, so that they join the natural term, which needs no inverse inequality.
 *
 * `penalty` is a formula for P, and `fluxes` has those for the flux of the solution and of the test function.
 */
export function filmTerms(
  { boundary }: BoundaryValueProblem,
  penalty: string,
  [own, test]: readonly string[],
  data: Data,
): Contribution {
  return (form) => {
    for (const { measure, film } of boundary) {
      if (!film) continue;
      form.add(
        measure,
        `min(alpha, most)*inner(u - g, v) - w*(inner(${own}, v) + inner(${test}, u - g))
         - if(alpha > most, w/alpha, 0)*inner(${own}, ${test})`,
        {
          data: {
            ...data,
            alpha: film.coefficient,
            g: film.value,
            most: penalty,
            w: 'if(alpha > most, 1 - most/alpha, 0)',
          },
        },
      );
    }
  };
}
