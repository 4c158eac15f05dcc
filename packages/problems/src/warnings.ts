import { type Field, isPressure, type SolveReport, type WeakForm } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';

const NOTABLE_IMBALANCE = 1e-6;

export function domainWarnings({ unresolvedCells: count }: Domain): string[] {
  if (count === 0) return [];
  return [
    `The shape has detail too fine to resolve in ${count} cell${count === 1 ? '' : 's'}, such as a cusp, ` +
      'and integrals are less accurate there. Compare with a finer mesh.',
  ];
}

export function solveWarnings(
  form: WeakForm,
  fields: Readonly<Record<string, Field>>,
  { nullity, imbalance }: SolveReport,
): string[] {
  const pressures = Object.entries(fields).filter(
    ([name, { nullModes }]) => nullModes.length > 0 && isPressure(form, name),
  );
  const warnings = pressures.map(
    ([name]) =>
      `A closed boundary leaves the constant in "${name}" free, so it was given zero mean.`,
  );
  const others = pressures.reduce((rest, [, { nullModes }]) => rest - nullModes.length, nullity);
  if (others > 0) {
    const modes = others === 1 ? 'constant or rigid motion' : 'constants or rigid motions';
    warnings.push(
      `The conditions leave ${others} ${modes} free: the problem was solved modulo this null space, with zero mean.`,
    );
  }
  if (imbalance > NOTABLE_IMBALANCE) {
    warnings.push(
      `The loads have an imbalance of ${imbalance.toExponential(1)} of their total, which a uniform load cancelled.`,
    );
  }
  return warnings;
}
