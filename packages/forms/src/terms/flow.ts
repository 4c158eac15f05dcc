import { type FieldDeclaration, type FormOptions, type WeakForm, weakForm } from '@cutfem/assembly';
import type { CellSet } from '@cutfem/meshes';
import { constants, type Space } from '@cutfem/spaces';
import type { FlowProblem } from '../equations/stokes/problem.js';
import { oneOn } from './cells.js';

/** Says that a pressure's constant is free on these pieces, and that the method fixes it. */
export function pressureGauge(
  space: Space,
  enclosed: readonly CellSet[],
): FieldDeclaration['gauge'] {
  return { modes: enclosed.map((piece) => oneOn(piece, space)), imbalance: 0 };
}

/**
 * Starts a form whose fields include a pressure `p`. On each enclosed piece a multiplier gives that
 * zero mean, which serves also where the form is not symmetric, or other fields share the free mode.
 */
export function flowForm(
  { domain, enclosed }: FlowProblem,
  options: FormOptions<string>,
): WeakForm {
  const { p } = options.fields;
  const fields: Record<string, FieldDeclaration> = {
    ...options.fields,
    p: { ...p, gauge: pressureGauge(p.space, enclosed) },
  };
  for (const [i, piece] of enclosed.entries())
    fields[`mean${i}`] = { space: constants(piece), test: `meanTest${i}` };
  const form = weakForm({ fields, data: options.data });
  for (const [i, piece] of enclosed.entries())
    form.add(domain.interior.on(piece), `mean${i}*${p.test} + p*meanTest${i}`);
  return form;
}
