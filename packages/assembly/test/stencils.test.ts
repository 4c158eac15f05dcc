import { assemble, weakForm } from '@cutfem/assembly';
import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { genericVector, multigrid, StencilMatrix } from '@cutfem/solvers';
import { bspline, lagrange, latticeLayout } from '@cutfem/spaces';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { Assembler } from '../dist/system/assembler.js';

const largestGap = (a, b) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0) /
  b.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function image(operator, x) {
  const y = new Float64Array(x.length);
  operator.apply(x, y);
  return y;
}

test('a matrix without its repeated rows, and its multigrid cycle, act as the whole one does', () => {
  const cases = fc.record({
    cells: fc.integer({ min: 50, max: 90 }),
    degree: fc.integer({ min: 1, max: 3 }),
    components: fc.integer({ min: 1, max: 2 }),
    kind: fc.constantFrom('cartesian', 'simplicial', 'spline'),
    // A hole, and a slot that is narrower than a cell.
    shape: fc.constantFrom('x^2 + y^2 - 0.9', '0.1 - x^2 - y^2', 'min(0.001 - abs(y - 0.31), x)'),
  });
  const property = fc.property(cases, ({ cells, degree, components, kind, shape }) => {
    const mesh = grid({
      box: [
        [-1, 1],
        [-1, 1],
      ],
      cells: Math.round(cells / (kind === 'spline' ? 1 : degree ** 0.5)),
      type: kind === 'spline' ? 'cartesian' : kind,
    });
    const domain = cut(mesh, levelSet(shape));
    const space = (kind === 'spline' ? bspline : lagrange)(domain, degree, { components });
    const form = weakForm({ fields: { u: { space, test: 'v' } } })
      .add(domain.interior, 'inner(grad(u), grad(v)) + inner(u, v)')
      .add(domain.ghostPatches, 'inner(jump(u), jump(v))/h^2');
    const whole = assemble(form).matrix;
    const assembler = new Assembler(
      form.unknowns,
      form.terms.map((term) => ({ ...term, residual: [] })),
    );
    const layout = assembler.layOut(undefined, true);
    assembler.run({ layout });
    const matrix = new StencilMatrix(layout.matrix, layout.sources);
    const x = genericVector(form.size);
    expect(matrix.stored.values.length).toBeLessThan(0.7 * whole.values.length);
    expect(largestGap(image(matrix, x), image(whole, x))).toBeLessThan(1e-13);
    expect(largestGap(matrix.expanded().values, whole.values)).toBeLessThan(1e-13);
    const [own, other] = [matrix, whole].map((a) => image(multigrid(a, latticeLayout(space)), x));
    // The rows are swept in slightly different ranges.
    expect(largestGap(own, other)).toBeLessThan(1e-3);
  });
  fc.assert(property, { seed: 5, numRuns: runs(14) });
});
