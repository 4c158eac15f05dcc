// Nitsche's method with a ghost penalty, after Burman and Hansbo, "Fictitious domain finite element
// methods using cut elements: II. A stabilized Nitsche method".

import { bind, type Contribution, type Value, type WeakForm } from '@cutfem/assembly';
import { CellData } from '@cutfem/meshes';
import type { Method } from '../equations/method.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { ghostPenalty, stiffenThinCells, thinCells } from './ghost-penalty.js';

export type NitscheParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  readonly ghost: 'face' | 'patch' | 'none';
  readonly ghostStrength: number;
};

/** Away from Nitsche's terms the ghost penalty only serves the conditioning, and it blurs stresses. */
const NATURAL_SHARE = 0.1;

/** 1 on the cells with Nitsche's terms and on those beside them, and the natural share elsewhere. */
function ghostShares({ domain, boundary }: BoundaryValueProblem): Value {
  const held = boundary.flatMap(({ measure, dirichlet }) => (dirichlet ? [measure] : []));
  if (held.includes(domain.boundary)) return 1;
  const lists = held.map((measure) => measure.support().elements);
  if (domain.divider) lists.push(...domain.interface.definition.elements);
  const shares = new Float64Array(domain.elementCount).fill(NATURAL_SHARE);
  for (const element of lists.flatMap((list) => [...list])) {
    shares[element] = 1;
    for (const next of domain.allNeighbours(element)) shares[next] = 1;
  }
  return new CellData(domain, shares);
}

/** The ghost penalty on `u`, for an equation whose stiffness is `weight`. */
export function stabilisation(
  problem: BoundaryValueProblem,
  { ghost, ghostStrength, penalty }: NitscheParameters,
  weight: Value,
): Contribution {
  const { domain, boundary } = problem;
  return (form) => {
    if (ghost === 'none') return;
    const shared = bind('share*weight', { share: ghostShares(problem), weight });
    form.add(ghostPenalty('u', { kind: ghost, strength: ghostStrength, weight: shared }));
    // On a thin part the penalty is large, and so is the rounding that the higher modes must outweigh.
    const data = { penalty, weight, thickness: domain.thickness };
    const rounding = bind('1e-14*penalty*weight/thickness', data);
    for (const { measure, dirichlet } of boundary) {
      if (dirichlet)
        form.add(stiffenThinCells('u', measure.on(thinCells(domain.active)).support(), rounding));
    }
  };
}

export function defaultPenalty(degree: number): number {
  return 5 * degree * (degree + 1);
}

/** An equation's methods `nitsche` and `nitsche-nonsymmetric`. `form` gets θ, which is 1 for the first and −1 for the second. */
export function nitscheMethods<Problem extends BoundaryValueProblem>(
  handles: readonly string[],
  form: (problem: Problem, parameters: NitscheParameters, theta: number) => WeakForm,
): Method<Problem, NitscheParameters>[] {
  const variants = [
    ['nitsche', 'Symmetric Nitsche with a ghost penalty; stable for every cut', 1],
    [
      'nitsche-nonsymmetric',
      'Nonsymmetric Nitsche with a ghost penalty; stable for any positive penalty',
      -1,
    ],
  ] as const;
  return variants.map(([name, summary, theta]) => ({
    name,
    summary,
    handles,
    hasLiveLoads: true,
    defaults: (degree) => ({ penalty: defaultPenalty(degree), ghost: 'face', ghostStrength: 0.2 }),
    choices: { ghost: ['face', 'patch', 'none'] },
    form: (problem, parameters) => form(problem, parameters, theta),
  }));
}
