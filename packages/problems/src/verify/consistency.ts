// Checks that a form is consistent: by the residual of the file's exact solution if there is one,
// and otherwise by the structure of its terms.

import {
  type Data,
  isOnSurface,
  type ResidualSize,
  residualSize,
  surfaceFault,
} from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import { brief, type Finding, findingMaker } from './finding.js';
import type { Trial } from './trial.js';

/** A relative residual below this is rounding, or the error of the cut cells' rules. */
const NEGLIGIBLE = 1e-9;
const ADD_EXACT =
  'Give "exact" for every field, with data that match it, and its residual is checked instead.';

const isNegligible = ({ size, noise }: ResidualSize): boolean => size <= NEGLIGIBLE + 3 * noise;
const finding = findingMaker('consistency');

/** The file's exact solution, if it covers every field. A global multiplier that it leaves out is taken as zero. */
function exactFunctions({ problem, form }: Trial): Data | undefined {
  const { exact } = problem.definition.model;
  const functions = Object.entries(form.fields).map(([name, { space, bounds }]) => {
    const isGlobal = space.continuity === 'global' && space.components === 1;
    return [name, bounds ? undefined : (exact[name] ?? (isGlobal ? 0 : undefined))];
  });
  return functions.every(([, value]) => value !== undefined)
    ? Object.fromEntries(functions)
    : undefined;
}

/**
 * Whether the residual falls as that of a wrong source does, at order d/2. At degree 1 that would
 * otherwise pass for weak consistency. A sound nonconforming space shows the same order, so the
 * test applies only to continuous spaces.
 */
function isLikeSource(
  { form }: Trial,
  first: ResidualSize,
  last: ResidualSize,
  refinement: number,
): boolean {
  const { continuity, domain } = form.field(first.field).space;
  const order = Math.log(first.norm / last.norm) / Math.log(refinement);
  return continuity === 'continuous' && last.field === first.field && order < domain.dim / 2 + 0.25;
}

/**
 * Judges a residual. It passes if it is negligible. If it falls fast enough to keep the order in
 * the energy norm, the form is weakly consistent. Otherwise it is a fault.
 */
function judgeResidual(
  coarse: Trial,
  fine: Trial,
  refinement: number,
  residualOn: (trial: Trial) => ResidualSize,
  subject: string,
  advice: string,
): Finding {
  const first = residualOn(coarse);
  if (isNegligible(first))
    return finding(
      'passed',
      `${subject} leaves a residual of only ${brief(first.size)}, which is rounding or quadrature.`,
    );
  const last = residualOn(fine);
  const order = Math.log(first.size / last.size) / Math.log(refinement);
  const left = `${subject} leaves a relative residual of ${brief(first.size)} in the equation of "${first.field}"`;
  const isFast =
    order >= coarse.expectedOrder + 0.75 && !isLikeSource(coarse, first, last, refinement);
  if (isNegligible(last) || isFast)
    return finding(
      'note',
      `${left}. It falls at order ${brief(order)}, which is fast enough: the form is weakly consistent.`,
    );
  const place = first.near.every(Number.isFinite) ? `, most near ${formatPoint(first.near)}` : '';
  return finding('fault', `The form is not consistent. ${left}${place}. ${advice}`);
}

function judgeSurfaces({ form }: Trial): Finding {
  const { fault, obstacle } = surfaceFault(form);
  if (obstacle)
    return finding(
      'unchecked',
      `The form cannot be checked by its structure, since ${obstacle}. ${ADD_EXACT}`,
    );
  if (!fault) return finding('passed', 'The terms on the boundary balance the flux, for every h.');
  const { surface, at, imposed, allowed } = fault;
  const opening = `The form is not consistent. At ${formatPoint(at)} its terms on the ${surface}`;
  return finding(
    'fault',
    imposed === Infinity
      ? `${opening} contradict one another. Every term must have the same data, as with u - g in both the penalty and the symmetric term.`
      : `${opening} impose ${imposed} conditions, where the equation takes ${allowed}. A consistency term, such as -dn(u)*v, is missing, or has the wrong sign or coefficient.`,
  );
}

/**
 * Judges a form without an exact solution. The terms on the boundary and the interface must balance
 * the flux, and the stabilising terms must vanish for a smooth function.
 */
function judgeStructure(coarse: Trial, fine: Trial, refinement: number): Finding {
  const stabilising = ({ form }: Trial) =>
    form.terms.filter((term) => term.measure.definition.role !== 'interior' && !isOnSurface(term));
  const isBroken = Object.values(coarse.form.fields).some(
    ({ space }) => space.continuity === 'discontinuous',
  );
  const others = stabilising(coarse);
  const onFaces =
    others.length === 0
      ? undefined
      : judgeResidual(
          coarse,
          fine,
          refinement,
          (trial) => residualSize(trial.form, trial.functions, stabilising(trial)),
          'In the terms on faces and patches, a smooth function',
          'A ghost penalty must act on jumps alone.',
        );
  // In these cases a term need not vanish by itself, since it may cancel another, as the fluxes of
  // a discontinuous method do.
  const mayBalance =
    isBroken ||
    others.some(
      ({ measure }) =>
        measure.definition.domains.length === 1 || measure.definition.role === 'boundary',
    );
  if (onFaces?.status === 'fault' && mayBalance)
    return finding(
      'unchecked',
      `The form cannot be checked by its structure, since some terms on faces or whole cells are no mere penalties. ${ADD_EXACT}`,
    );
  const onSurfaces = judgeSurfaces(coarse);
  return onSurfaces.status === 'fault' || !onFaces || onFaces.status === 'passed'
    ? onSurfaces
    : onFaces;
}

/** `refinement` is the ratio of the two trials' cell sizes. `isOfData` says whether the file's data were checked too. */
export function checkConsistency(
  coarse: Trial,
  fine: Trial,
  refinement: number,
): Finding & { readonly isOfData: boolean } {
  const exact = exactFunctions(coarse);
  if (!exact) return { ...judgeStructure(coarse, fine, refinement), isOfData: false };
  const advice =
    'A consistency term, such as -dn(u)*v, is missing or wrong, or the data do not match "exact".';
  const found = judgeResidual(
    coarse,
    fine,
    refinement,
    ({ form }) => residualSize(form, exact),
    'The exact solution',
    advice,
  );
  // If the exact solution happens to have no flux, its residual cannot show a missing flux term. So
  // a custom form's structure is checked too.
  const structure = judgeSurfaces(coarse);
  return {
    ...(structure.status === 'fault' && coarse.problem.equation === 'custom' ? structure : found),
    isOfData: true,
  };
}
