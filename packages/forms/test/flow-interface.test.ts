import { bind, errorNorms, integrate, solve } from '@cutfem/assembly';
import { darcy, stokes } from '@cutfem/forms';
import { ball, levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, orders } from './support.ts';

const CONTRASTS = [1e-9, 3, 1e9];
const layered = (background, a) => cut(background, undefined, { interface: levelSet(`y - ${a}`) });
const refined = (domain) =>
  domain.refined(
    domain.active.filter((e) => domain.centreOf(e)[0] > 0 && domain.centreOf(e)[1] < 0.3),
  );

describe.each([
  ['inside cells', 0.13, (a) => layered(mesh(8), a)],
  ['on faces', 0.25, (a) => layered(mesh(8), a)],
  ['1e-12 from faces', 0.25 + 1e-12, (a) => layered(mesh(8), a)],
  ['on triangles', 0.13, (a) => layered(mesh(5, 'simplicial'), a)],
  ['inside refined cells', 0.17, (a) => refined(layered(mesh(8), a))],
  ['on hanging faces', 0.25, (a) => refined(layered(mesh(8), a))],
  ['in 3D', 0.13, (a) => layered(mesh(3, 'cartesian', 3), a)],
])('two layers that meet %s', (_, a, make) => {
  const domain = make(a);
  const vector = (x, y) => [x, y, 0].slice(0, domain.dim);
  /** The flux through both layers under a unit drop. */
  const series = (k) => 1 / ((1 + a) / k + 1 - a);

  test.each(CONTRASTS)('carry Couette flow at a contrast of %s', async (k) => {
    const exact = vector(`if(side < 0, ${series(k) / k}*(y + 1), 1 - ${series(k)}*(1 - y))`, 0);
    const { u, p } = await solve(
      stokes(domain, { viscosity: `if(side < 0, ${k}, 1)`, boundary: [{ dirichlet: exact }] }),
    );
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-8);
    expect(p.nullModes).toHaveLength(1);
  });

  test.each(CONTRASTS)('seep in series and in parallel at a contrast of %s', async (k) => {
    const permeability = `if(side < 0, ${k}, 1)`;
    const along = async (axis, drop) => {
      const boundary = [
        { where: `${axis} == -1`, dirichlet: drop },
        { where: `${axis} == 1`, dirichlet: 0 },
      ];
      return (await solve(darcy(domain, { permeability, boundary }))).u;
    };
    expect(errorNorms(await along('y', 1), vector(0, series(k))).l2 / series(k)).toBeLessThan(1e-4);
    const data = { u: await along('x', 2), permeability, e: vector(1, 0) };
    expect(integrate(domain.interior, 'norm(u/permeability - e)', data)).toBeLessThan(1e-8);
  });
});

describe.each(CONTRASTS)('a circular inclusion with a contrast of %s', (k) => {
  const round = (cells) => cut(mesh(cells), undefined, { interface: ball([0, 0], 0.5) });
  const coefficient = `if(side < 0, ${k}, 1)`;
  const data = { within: 2 / (1 + k), m: (k - 1) / (k + 1), s: '0.25/(x^2 + y^2)' };

  test('has the orders of Taylor–Hood in a straining flow', async () => {
    const psi = bind('x*y*if(side < 0, within, 1 - 2*m*s + m*s^2)', data);
    const velocity = bind('[grad(psi)[1] + 1 - y, x - grad(psi)[0]]', { psi });
    const pressure = bind('if(side < 0, 0, -16*m*s^2*(x^2 - y^2))', data);
    const measure = async (cells) => {
      const { u, p } = await solve(
        stokes(round(cells), { viscosity: coefficient, boundary: [{ dirichlet: velocity }] }),
      );
      return { ...errorNorms(u, velocity), p: errorNorms(p, pressure).l2 };
    };
    const { l2, h1, p } = await orders(measure, 11, 33);
    expect(l2).toBeGreaterThan(2.8);
    expect(Math.min(h1, p)).toBeGreaterThan(1.8);
  });

  test('has the orders of Raviart–Thomas in a uniform flow, and conserves mass', async () => {
    const head = bind('1 + x*if(side < 0, within, 1 - m*s)', data);
    const measure = async (cells) => {
      const domain = round(cells);
      const { u, p } = await solve(
        darcy(domain, { permeability: coefficient, boundary: [{ dirichlet: head }] }),
      );
      expect(integrate(domain.interior, 'abs(div(u))', { u })).toBeLessThan(1e-8);
      expect(integrate(domain.interface, 'dot(jump(u), n)', { u })).toBeCloseTo(0, 8);
      return {
        u: errorNorms(u, bind('-k*grad(head)', { k: coefficient, head })).l2,
        p: errorNorms(p, head).l2,
      };
    };
    const { u, p } = await orders(measure, 11, 33);
    expect(Math.min(u, p)).toBeGreaterThan(1.8);
  });
});

test("surface tension raises a drop's pressure by Laplace's law", async () => {
  const domain = cut(mesh(9), undefined, { interface: ball([0.02, 0], 0.5) });
  const { u, p } = await solve(
    stokes(domain, {
      viscosity: 'if(side < 0, 0.01, 1)',
      interface: { source: '-n/0.5' },
      boundary: [{ dirichlet: 0 }],
    }),
  );
  expect(p.at([0, 0]) - p.at([0.9, 0])).toBeCloseTo(2, 8);
  expect(errorNorms(u, [0, 0]).h1).toBeLessThan(1e-8);
});

test('jumps and sources on the interface follow from an exact solution', async () => {
  const domain = cut(mesh(7), undefined, { interface: levelSet('y - 0.3*x - 0.1') });
  const p = 'if(side < 0, 2 + x - y, 3*y)';
  const flow = { u: 'if(side < 0, [x + y^2, -y], [2*y, 1 + x^2])', p };
  const viscous = await solve(stokes(domain, { viscosity: 'if(side < 0, 5, 1)', exact: flow }));
  expect(errorNorms(viscous.u, flow.u).h1 + errorNorms(viscous.p, p).l2).toBeLessThan(1e-8);
  const options = {
    permeability: 'if(side < 0, 5, 1)',
    exact: { p },
    boundary: [{ neumann: 'exact' }],
  };
  const porous = await solve(darcy(domain, options));
  expect(
    errorNorms(porous.u, 'if(side < 0, [-5, 5], [0, -3])').l2 + errorNorms(porous.p, p).l2,
  ).toBeLessThan(1e-8);
});
