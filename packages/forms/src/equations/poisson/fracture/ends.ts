// Conditions on the rim, where a fracture meets the outer boundary. On a Dirichlet part the
// fracture takes the same data; at any other end it has no flux.

import { type Contribution, cellMeans, type FixedPart, type Value } from '@cutfem/assembly';
import { type CellSet, rimOf } from '@cutfem/meshes';
import type { BoundaryPart } from '../../../conditions/boundary.js';
import { normalJumps } from '../../../terms/common.js';
import { defaultPenalty } from '../../../terms/cut-weights.js';
import type { FractureProblem } from './problem.js';

function endValue({ fracture }: FractureProblem, { dirichlet }: BoundaryPart): Value {
  return (dirichlet?.isExact ? fracture.exact : dirichlet?.value) as Value;
}

/** The Dirichlet data as strong conditions: first for the rock, and then for the fracture. */
export function strongData(problem: FractureProblem): [FixedPart[], FixedPart[]] {
  const held = problem.boundary.filter(({ dirichlet }) => dirichlet);
  return [
    held.map(({ measure, dirichlet }) => ({ on: measure, value: dirichlet?.value as Value })),
    held.map((part) => ({ on: part.measure, value: endValue(problem, part) })),
  ];
}

/** Nitsche's terms on the rim, where `n` points out along the fracture. */
export function fractureEnds(
  problem: FractureProblem,
  band: CellSet,
  isStrong: boolean,
): Contribution {
  const { domain, degree, fracture } = problem;
  const held = problem.boundary.filter(({ dirichlet }) => dirichlet);
  const A = fracture.transmissivity;
  return (form) => {
    if (fracture.exact !== undefined) {
      const open = rimOf(domain.boundary.without(held.map(({ measure }) => measure)));
      form.add(open, '-A*dn(exact)*vFracture', { data: { A, exact: fracture.exact } });
    }
    for (const part of isStrong ? [] : held) {
      const rim = rimOf(part.measure);
      if (rim.count === 0) continue;
      form.add(rim, 'A*(-dn(uFracture)*vFracture - dn(vFracture)*gap + penalty/hn*gap*vFracture)', {
        data: {
          A,
          penalty: 4 * defaultPenalty(degree),
          gap: 'uFracture - g',
          g: endValue(problem, part),
        },
      });
      // The band's stabiliser is too weak, by a power of h, to bound the flux at the rim. So the
      // faces near the rim get a stronger one.
      const jumps = normalJumps('uFracture', 'vFracture', degree);
      form.add(band.interiorFaces.touching(rim.support().grown), `mean/h*${jumps}`, {
        data: { mean: cellMeans(fracture.surface, A) },
      });
    }
  };
}
