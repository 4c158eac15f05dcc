// The grids of a solve to a tolerance: the first one, and finer ones where cells cannot be halved.

import { SmallFeatures } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { type CellSet, type Domain, fittedPlanes, isRefinable } from '@cutfem/meshes';
import { type Discretisation, discretised, firstDomain, type RunOptions } from '../analyses/run.js';
import { atLevel } from '../convergence/converge.js';
import type { Problem } from '../model/problem.js';
import { refinedWhile } from './marking.js';

/** Features alone may take this share of the unknowns that are allowed. */
const FEATURE_SHARE = 0.25;

/** The form on a domain with halved cells, or `undefined` if the mesh, the shape or a space does not take that. */
export function onRefined(
  problem: Problem,
  from: Domain,
  refine: () => Domain,
  options: RunOptions,
): Discretisation | undefined {
  if (!isRefinable(from.mesh)) return undefined;
  try {
    return discretised(problem, refine, options);
  } catch (error) {
    // The form was built on the plain grid, so what it refuses now is the refinement.
    if (error instanceof InputError && !from.mesh.tree) return undefined;
    throw error;
  }
}

/** The same form with the cells halved that `pick` finds, as far as there is room. */
export function withFeaturesResolved(
  problem: Problem,
  given: Discretisation,
  pick: (features: SmallFeatures, domain: Domain) => CellSet,
  maxUnknowns: number,
  options: RunOptions,
): Discretisation {
  const { stated, form, seconds } = given;
  const features = new SmallFeatures(form);
  if (pick(features, stated).elements.length === 0) return given;
  const most = stated.elementCount * (1 + (FEATURE_SHARE * maxUnknowns) / form.size);
  const refined = onRefined(
    problem,
    stated,
    () => refinedWhile(stated, (own) => pick(features, own), most),
    options,
  );
  return refined
    ? {
        ...refined,
        seconds: {
          cut: seconds.cut + refined.seconds.cut,
          form: seconds.form + refined.seconds.form,
        },
      }
    : given;
}

/** The problem on a grid with about `factor` times as many cells along each axis. */
export function scaled(problem: Problem, factor: number): Problem {
  const { knots, cells = [] } = problem.mesh;
  if (!knots)
    return atLevel(
      { ...problem, mesh: { ...problem.mesh, isDefault: false } },
      Math.round(factor * Math.max(...cells)),
    );
  // Uneven planes keep their places, and each span is divided evenly.
  const parts = Math.max(1, Math.round(factor));
  const finer = knots.map((own) =>
    own.flatMap((to, k) =>
      k === 0
        ? to
        : Array.from(
            { length: parts },
            (_, i) => to - ((to - own[k - 1]) * (parts - 1 - i)) / parts,
          ),
    ),
  );
  return {
    ...problem,
    mesh: { ...problem.mesh, knots: finer, cells: cells.map((count) => count * parts) },
  };
}

/**
 * The problem on a grid that is fitted to its shape, if the file leaves the box to cutfem. A form of
 * the user's own keeps square cells, on which its penalties may rely.
 */
export function fitted(problem: Problem): Problem {
  const { mesh, definition, equation } = problem;
  const { shape, splines, cracks, hasMethod } = definition;
  const isFree =
    mesh.around &&
    mesh.type === 'cartesian' &&
    !mesh.grading &&
    equation !== 'custom' &&
    !hasMethod;
  const planes =
    isFree &&
    shape &&
    !splines &&
    cracks.length === 0 &&
    fittedPlanes(shape, Math.max(...(mesh.cells ?? [])));
  if (!planes) return problem;
  const box = planes.knots.map((own) => [own[0], own[own.length - 1]]);
  return {
    ...problem,
    mesh: { ...planes, type: mesh.type, box, cells: planes.knots.map(({ length }) => length - 1) },
  };
}

export function onOwnGrid(problem: Problem, options: RunOptions): Discretisation {
  return discretised(problem, () => firstDomain(problem, options), options);
}
