import {
  type Field,
  integrate,
  isPressure,
  type SolveReport,
  type WeakForm,
} from '@cutfem/assembly';
import { Solid } from '@cutfem/geometry';
import type { Domain } from '@cutfem/meshes';

const NOTABLE_IMBALANCE = 1e-6;

const inCells = (count: number): string => `in ${count} cell${count === 1 ? '' : 's'}`;

/**
 * The relative difference between a solid's volume and ∮ x·n/3, or 0 if rounding and known gaps
 * explain it. The volume and boundary rules are built separately, so the divergence theorem checks
 * one against the other.
 */
function volumeMismatch(domain: Domain): number {
  const { shape, mesh, rule, cracks } = domain;
  if (!(shape instanceof Solid) || mesh.map || rule || cracks) return 0;
  const centre = shape.box.map(([low, high]) => (low + high) / 2);
  const enclosed = integrate(
    domain.boundary,
    'dot([x, y, z] - centre_, n)/3',
    { centre_: centre },
    { order: 1 },
  );
  const order = shape.shell.isFlat ? 0 : undefined;
  const volume = domain.interior.size(order);
  const { gap } = shape.shell.flaws;
  const allowed = 1e-5 * volume + (gap && gap * domain.boundary.size(order));
  return Math.abs(enclosed - volume) > allowed ? Math.abs(enclosed / volume - 1) : 0;
}

export function domainWarnings(domain: Domain): string[] {
  const warnings: string[] = [];
  const mismatch = volumeMismatch(domain);
  const own = [
    domain.unresolvedCells,
    domain.triangulation?.cells ?? 0,
    domain.triangulation?.volumeError ?? 0,
  ];
  const [unresolvedCells, triangulated, volumeError] = domain.total(Float64Array.from(own));
  if (unresolvedCells > 0) {
    warnings.push(
      `The shape has detail too fine to resolve ${inCells(unresolvedCells)}, such as a cusp, ` +
        'and integrals are less accurate there. Compare with a finer mesh.',
    );
  }
  if (triangulated > 0) {
    warnings.push(
      `A face could not be cut exactly ${inCells(triangulated)}, and fine triangles stand for it there. ` +
        `The volume is off by at most about ${volumeError.toExponential(0)}.`,
    );
  }
  if (mismatch > 0) {
    warnings.push(
      `The solid's volume differs from what its boundary encloses by ${mismatch.toExponential(1)} of itself, ` +
        'and results are no more accurate than that. Its faces may cross or leave a gap.',
    );
  }
  return warnings;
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
