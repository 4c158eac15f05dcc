import { errorNorms, integrate, solve, weakForm } from '@cutfem/assembly';
import { ball, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const mesh = grid({
  box: [
    [-1.25, 1.15],
    [-1.27, 1.13],
  ],
  cells: 16,
});
const disc = cut(mesh, ball([0, 0], 1));
const RADIAL = { normal: '[x, y]/hypot(x, y)' };

/** −Δu = 0 in the disc and −Δ_Γ s = f on its rim, with the flux a·u − b·s from one to the other. */
function bulkSurface(data) {
  const fields = {
    u: { space: lagrange(disc, 2), test: 'v' },
    s: { space: lagrange(disc.cutCells, 2), test: 'w' },
  };
  return weakForm({ fields, data })
    .add(disc.interior, 'dot(grad(u), grad(v))')
    .add(disc.ghostFaces, '0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))')
    .add(disc.boundary, 'dot(tangentialGrad(s), tangentialGrad(w)) + (a*u - b*s)*(v - w) - f*w')
    .add(disc.cutCells.cells, 'h*dn(s)*dn(w)', RADIAL);
}

test.each([
  [1, 1],
  [3, 0.5],
])(
  'a constant that a bulk and a surface field share is found, with rates %d and %d',
  async (a, b) => {
    // u = x has the flux x, so s = (a + 1)x/b and f = s + x.
    const { u, s, report } = await solve(bulkSurface({ a, b, f: '((a + 1)/b + 1)*x' }));
    expect(report.nullity).toBe(1);
    expect(u.at([0.5, 0.2])).toBeCloseTo(0.5, 3);
    expect(s.at([1, 0]) / ((a + 1) / b)).toBeCloseTo(1, 3);
    expect(errorNorms(u, 'x + 7').l2).toBeLessThan(1e-3);
  },
);

test('a net load on a shared constant is refused, and names both fields', async () => {
  await expect(solve(bulkSurface({ a: 3, b: 0.5, f: 1 }))).rejects.toThrow('holds "u" and "s"');
});

test('a weak reaction is not mistaken for a shared constant', async () => {
  const form = bulkSurface({ a: 1, b: 1, f: 1e-6 }).add(disc.interior, '1e-6*u*v');
  const { u, report } = await solve(form);
  expect(report.nullity).toBe(0);
  expect(u.at([0, 0])).toBeCloseTo(2, 4);
});

test('two pressures share a constant, and keep their jump', async () => {
  // A drop at rest: the tension 3 on a circle of radius 0.5 raises the pressure inside by 6.
  const domain = cut(mesh, undefined, { interface: levelSet('hypot(x, y) - 0.5') });
  const [inner, outer] = [0, 1].map((side) =>
    domain.active.filter((e) => domain.sideOf(e) === side),
  );
  const whole = cut(mesh);
  const fields = {
    u: {
      space: lagrange(whole, 2, { components: 2 }),
      test: 'v',
      fixed: [{ on: whole.boundary, value: [0, 0] }],
    },
    p0: { space: lagrange(inner, 1), test: 'q0' },
    p1: { space: lagrange(outer, 1), test: 'q1' },
  };
  const form = weakForm({ fields }).add(domain.interface, '6*dot(v, n)', { order: 9 });
  for (const [k, set] of [inner, outer].entries()) {
    form.add(domain.interior.on(set), `inner(grad(u), grad(v)) - p${k}*div(v) - q${k}*div(u)`, {
      order: 9,
    });
    form.add(domain.ghostFaces.on(set), `-h^3*jump(dn(p${k}))*jump(dn(q${k}))`);
  }
  const { p0, p1, report } = await solve(form);
  expect(report.nullity).toBe(1);
  expect(p0.at([0, 0]) - p1.at([1, 1])).toBeCloseTo(6, 5);
});

test('a surface field has zero mean on its surface', async () => {
  const form = weakForm({ fields: { u: { space: lagrange(disc.cutCells, 2), test: 'v' } } })
    .add(disc.boundary, 'dot(tangentialGrad(u), tangentialGrad(v)) - x*v')
    .add(disc.cutCells.cells, 'h*dn(u)*dn(v)', RADIAL);
  const { u } = await solve(form);
  expect(integrate(disc.boundary, 'u', { u })).toBeCloseTo(0, 7);
  expect(u.at([1, 0])).toBeCloseTo(1, 3);
});
