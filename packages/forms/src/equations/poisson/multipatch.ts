// Several patches, each with its own grid and map, joined by Nitsche's method as in section 3.3 of
// Jonsson, Larson and Larsson, "Graded Parametric CutFEM and CutIGA for Elliptic Boundary Value
// Problems in Domains with Corners".

import { partition, type WeakForm, weakForm } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import { type Domain, seam } from '@cutfem/meshes';
import type { BoundaryCondition } from '../../conditions/boundary.js';
import { GRADED_DEFAULTS, gradedTerms } from './methods/graded.js';
import { type DiffusionOptions, poissonProblem } from './problem.js';

/**
 * The options of {@link multipatchPoisson}. A condition in `boundary` applies to each patch that it
 * matches.
 */
export interface MultipatchOptions extends Omit<DiffusionOptions, 'interface'> {
  /** Nitsche's penalty, on the seams and the Dirichlet boundary. Default 100. */
  readonly penalty?: number;
  /** The weight of the ghost penalty. Default 0.1. */
  readonly ghostStrength?: number;
  /** A condition for each seam, such as a part's name, that holds on the boundaries of just two patches. */
  readonly seams: readonly string[];
}

/** The weak form of −div(k ∇u) + c u = f on patches in 2D. Patch i has the field `u0`, `u1`, …. */
export function multipatchPoisson(
  patches: readonly Domain[],
  options: MultipatchOptions,
): WeakForm {
  // biome-ignore format: a list of names
  checkOptions('multipatchPoisson', options, [
    'seams', 'penalty', 'ghostStrength', 'conductivity', 'reaction', 'source', 'boundary', 'exact', 'degree', 'family', 'regularity', 'data',
  ]);
  const {
    seams,
    penalty = GRADED_DEFAULTS.penalty,
    ghostStrength = GRADED_DEFAULTS.ghostStrength,
  } = options;
  if (patches.length < 2 || patches.some(({ dim }) => dim !== 2) || !(seams?.length > 0))
    throw new InputError('Give two or more patches in 2D, and the seams between them.');
  const parts = [...new Set(patches.flatMap(({ shape }) => shape?.parts ?? []))];
  const given = options.boundary ?? (options.exact === undefined ? [] : [{ dirichlet: 'exact' }]);
  const conditions: BoundaryCondition[] = [
    ...seams.map((where) => ({ where, neumann: 0 })),
    ...given,
  ];
  const problems = patches.map((domain) => {
    // A part's name may belong to another patch. It is then defined as false on this one.
    const absent = parts.filter((name) => !domain.shape?.parts?.includes(name));
    const data = { ...options.data, ...Object.fromEntries(absent.map((name) => [name, 0])) };
    const measures = partition(
      domain.boundary,
      conditions.map(({ where }) => where),
      data,
      { mayBeEmpty: true },
    );
    const used = conditions.filter((_, k) => !measures[k].isEmpty());
    return { ...poissonProblem(domain, { ...options, data, boundary: used }), measures, used };
  });
  const unmatched = given.findIndex(
    (condition) => !problems.some(({ used }) => used.includes(condition)),
  );
  if (unmatched >= 0) throw new InputError(`boundary[${unmatched}] matches nothing on any patch.`);

  const spaces = problems.map((problem) => problem.space());
  const form = weakForm({
    fields: Object.fromEntries(spaces.map((space, i) => [`u${i}`, { space, test: `v${i}` }])),
  });
  for (const [i, problem] of problems.entries()) {
    const terms = gradedTerms(problem, spaces[i].regularity, { penalty, ghostStrength });
    form.add(terms, { data: { u: `u${i}`, v: `v${i}` } });
  }
  for (const [k, where] of seams.entries()) {
    const sides = [...patches.keys()].filter((i) => problems[i].used.includes(conditions[k]));
    if (sides.length !== 2)
      throw new InputError(
        `The seam "${where}" lies on ${sides.length} of the patches, not on two.`,
      );
    // The seam's rule is built on the first side, and split where it crosses the second side's
    // cells. That is easiest if the second side is unmapped.
    const [a, b] = patches[sides[0]].mesh.map ? sides : sides.reverse();
    form.add(
      seam(problems[a].measures[k], patches[b]),
      `-k*(dn(u${a}) + dn(u${b}))/2*(v${a} - v${b}) - k*(dn(v${a}) + dn(v${b}))/2*(u${a} - u${b})
       + penalty*k*avg(hn/h^2)*(u${a} - u${b})*(v${a} - v${b})`,
      { data: { penalty, k: problems[a].conductivity } },
    );
  }
  return form;
}
