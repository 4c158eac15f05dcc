// The constant Λ of the inverse inequality h‖flux‖² ≤ Λ·energy on single cut cells, after Embar, Dolbow
// and Harari, "Imposing Dirichlet boundary conditions with Nitsche's method and spline-based finite
// elements". Nitsche's method is stable if its penalty is above Λ.

import { assemble, weakForm } from '@cutfem/assembly';
import type { CellSet, Measure } from '@cutfem/meshes';
import { factorise, genericVector } from '@cutfem/solvers';
import { lagrange } from '@cutfem/spaces';

/** The penalty has a margin of 2, so the power method need only come near. */
const ITERATIONS = 12;
/** On the whole cell. It holds the rigid motions, and the modes that the cut sees only below rounding. */
const REGULARISER = 1e-13;

/** By element of `cells`, for the flux through some surfaces. A vector is taken as a displacement of a compressible solid. */
export function traceConstants(
  cells: CellSet,
  interior: Measure,
  surfaces: readonly Measure[],
  degree: number,
  isVector: boolean,
): Map<number, number> {
  const { domain } = cells;
  // With no continuity, one solve serves all the cells.
  const space = lagrange(cells, degree, {
    discontinuous: true,
    components: isVector ? domain.dim : 1,
  });
  const fields = { u: { space, test: 'v' } };
  const stress = (field: string): string =>
    isVector ? `(sym(grad(${field})) + div(${field})*I)` : `grad(${field})`;
  // The penalty on a displacement's normal part is 2μ + λ, here twice that on the rest.
  const [own, test] = ['u', 'v'].map((field) => `dot(${stress(field)}, n)`);
  const flux = `hn*(inner(${own}, ${test})${isVector ? ` - dot(${own}, n)*dot(${test}, n)/2` : ''})`;
  const energy = weakForm({ fields })
    .add(interior.on(cells), `inner(${stress('u')}, grad(v))`)
    .add(cells.cells, `${REGULARISER}*(inner(grad(u), grad(v)) + inner(u, v)/h^2)`);
  const fluxes = surfaces.reduce(
    (form, surface) => form.add(surface.on(cells), flux),
    weakForm({ fields }),
  );
  const [a, b] = [energy, fluxes].map((form) => assemble(form).matrix);
  const inverse = factorise(a, { allowSingular: true });
  const size = space.size / cells.elements.length;
  const x = genericVector(space.size);
  const constants = new Map<number, number>();
  for (let step = 0; step < ITERATIONS; step++) {
    const load = b.times(x);
    const before = x.slice();
    inverse.apply(load, x);
    for (const [k, element] of cells.elements.entries()) {
      const product = (own: Float64Array): number =>
        own
          .subarray(k * size, (k + 1) * size)
          .reduce((sum, value, i) => sum + value * load[k * size + i], 0);
      const constant = Math.abs(product(x) / product(before)) || 0;
      constants.set(element, constant);
      for (let i = k * size; i < (k + 1) * size; i++) x[i] /= constant || 1;
    }
  }
  return constants;
}
