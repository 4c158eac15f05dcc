import {
  assemble,
  draw,
  errorNorms,
  evaluate,
  integrate,
  interpolate,
  solve,
  weakForm,
} from '@cutfem/assembly';
import { InputError, SolveError } from '@cutfem/expressions';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { constants, lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';

const mesh = (cells, type = 'cartesian', dim = 2) =>
  grid({ box: Array(dim).fill([-1.1, 1.1]), cells, type });
const disc = (cells, type) => cut(mesh(cells, type), ball([0, 0], 1));
const GHOST = '0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))';
const NITSCHE = '-dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v';

/** A stabilised form in `u` of degree 2, with this integrand on the interior. */
function formOn(domain, interior, data = {}, fields = {}) {
  return weakForm({ fields: { u: { space: lagrange(domain, 2), test: 'v' }, ...fields }, data })
    .add(domain.interior, interior)
    .add(domain.ghostFaces, GHOST);
}
const dirichletOn = (domain, interior, data) =>
  formOn(domain, interior, { g: 0, ...data }).add(domain.boundary, NITSCHE);

describe.each(['cartesian', 'simplicial'])('on a %s grid', (type) => {
  test.each([1, 2, 3, 4])('degree %i holds its polynomials, continuous or not', (degree) => {
    for (const dim of [2, 3]) {
      const domain = cut(mesh(2, type, dim));
      const exact = dim === 2 ? `(1 + x - 2*y)^${degree}` : `(1 + x - 2*y + z/2)^${degree}`;
      for (const discontinuous of [false, true]) {
        const u = interpolate(lagrange(domain, degree, { discontinuous }), exact);
        expect(errorNorms(u, exact).h1).toBeLessThan(1e-10);
      }
      expect(lagrange(domain, degree, { components: 3 }).size).toBe(3 * (2 * degree + 1) ** dim);
    }
  });

  test('any function of a continuous space has no jump', () => {
    const domain = cut(mesh(2, type, 3));
    const u = interpolate(lagrange(domain, 4), 'sin(40*x + 90*y^2 - 70*z)');
    const faces = domain.active.interiorFaces;
    expect(integrate(faces, 'jump(u)^2', { u })).toBeLessThan(1e-24);
    expect(integrate(faces, 'jump(dn(u))^2', { u })).toBeGreaterThan(1);
  });

  test('interior penalty DG has order p + 1', async () => {
    const g = 'sin(2*x)*exp(y)';
    const error = async (cells) => {
      const domain = cut(mesh(cells, type));
      const space = lagrange(domain, 2, { discontinuous: true });
      const form = weakForm({ fields: { u: { space, test: 'v' } }, data: { g } })
        .add(domain.interior, 'dot(grad(u), grad(v)) + laplacian(g)*v')
        .add(domain.boundary, NITSCHE)
        .add(
          domain.active.interiorFaces,
          '-avg(dn(u))*jump(v) - avg(dn(v))*jump(u) + 30/h*jump(u)*jump(v)',
        );
      return errorNorms((await solve(form)).u, g).l2;
    };
    expect(Math.log2((await error(8)) / (await error(16)))).toBeGreaterThan(2.85);
  });

  test('a drawing covers the true domain', () => {
    const domain = disc(16, type);
    const { points, simplices, fields } = draw(domain, { r: 'x^2 + y^2' });
    let area = 0;
    for (let k = 0; k < simplices.length; k += 3) {
      const [a, b, c] = [0, 1, 2].map((i) => points.subarray(2 * simplices[k + i]));
      area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    }
    expect(area).toBeCloseTo(Math.PI, 2);
    expect(fields[0].values.reduce((a, b) => Math.max(a, b))).toBeCloseTo(1, 9);
  });
});

test('jump is the side that the normal leaves minus the side that it enters', () => {
  const domain = cut(
    grid({
      box: [
        [-1, 1],
        [0, 1],
      ],
      cells: [2, 1],
    }),
  );
  const u = interpolate(lagrange(domain, 0), 'if(x < 0, 5, 2)');
  expect(integrate(domain.active.interiorFaces, 'jump(u)*n[0]', { u })).toBeCloseTo(3, 12);
});

test('data may be a number, a formula, a field or a callback', async () => {
  const domain = disc(8);
  for (const f of [4, '2 + 2', interpolate(lagrange(domain, 1), 4), () => 4]) {
    const { u } = await solve(dirichletOn(domain, 'dot(grad(u), grad(v)) - f*v', { f }));
    expect(u.at([0.6, 0])).toBeCloseTo(0.64, 5);
  }
});

test('data need not be defined outside the domain', async () => {
  const f = '4 + 0*x + sqrt(1 - x^2 - y^2) - (1 - x^2 - y^2)^0.5';
  const { u } = await solve(dirichletOn(disc(8), 'dot(grad(u), grad(v)) - f*v', { f }));
  expect(u.at([0, 0])).toBeCloseTo(1, 5);
});

test('a global multiplier fixes a mean', async () => {
  const domain = disc(12);
  const fields = { lambda: { space: constants(domain), test: 'mu' } };
  const interior = 'dot(grad(u), grad(v)) + 7*v + lambda*v + (u - 2)*mu';
  const { u, lambda } = await solve(
    formOn(domain, interior, {}, fields).add(domain.boundary, '-2*v'),
  );
  // −Δu + λ = −7 with ∂u/∂n = 2 gives u = r² + c and λ = −3.
  expect(lambda.at([0, 0])).toBeCloseTo(-3, 5);
  expect(u.at([0, 0])).toBeCloseTo(1.5, 5);
});

test('two fields of different degrees are coupled', async () => {
  const domain = disc(10);
  const fields = { w: { space: lagrange(domain, 1, { components: 2 }), test: 'q' } };
  const form = formOn(domain, 'dot(grad(u), grad(v)) - 4*v + dot(w - grad(u), q)', { g: 0 }, fields)
    .add(domain.boundary, NITSCHE)
    .add(domain.ghostFaces, 'h^3*dot(jump(dn(w)), jump(dn(q)))');
  expect(errorNorms((await solve(form)).w, '[-2*x, -2*y]').l2).toBeLessThan(1e-4);
});

describe("Newton's method", () => {
  const bratu = (lambda, cells = 16) =>
    dirichletOn(disc(cells), 'dot(grad(u), grad(v)) - lambda*exp(u)*v', { lambda });

  test("converges quadratically to the solution of Bratu's problem", async () => {
    const { u, report } = await solve(bratu(1));
    expect(u.at([0, 0])).toBeCloseTo(Math.log(8 * (3 - 2 * Math.SQRT2)), 5);
    const [first, second, third] = report.newtonResiduals;
    expect(third / first).toBeLessThan(10 * (second / first) ** 2);
  });

  test('says so when there is no solution', async () => {
    const attempt = solve(bratu(3, 6));
    await expect(attempt).rejects.toThrow(/Newton/);
    await expect(attempt).rejects.toThrow(SolveError);
  });

  test('has the derivative of the residual as its matrix', () => {
    const form = dirichletOn(
      disc(4),
      'sqrt(1 + dot(grad(u), grad(u)))*dot(grad(u), grad(v)) + sin(u)*v',
    );
    const state = Float64Array.from({ length: form.size }, (_, i) => Math.sin(i * i));
    const direction = state.map((_, i) => Math.cos(3 * i));
    const rhsAt = (t) =>
      assemble(
        form,
        state.map((x, i) => x + t * direction[i]),
      ).rhs;
    const [before, after] = [rhsAt(-1e-6), rhsAt(1e-6)];
    const image = new Float64Array(form.size);
    assemble(form, state).matrix.apply(direction, image);
    for (const [i, value] of image.entries())
      expect((before[i] - after[i]) / 2e-6).toBeCloseTo(value, 5);
  });
});

describe('with nothing to hold it', () => {
  const discs = cut(mesh(24), ball([-0.55, 0], 0.35).union(ball([0.5, 0.2], 0.4)));

  test('a balanced problem is solved modulo a constant on each piece', async () => {
    const form = formOn(discs, 'dot(grad(u), grad(v)) + 2*v').add(discs.boundary, '-dn(x^2 + y)*v');
    const { u, report } = await solve(form);
    expect(report.nullity).toBe(2);
    expect(errorNorms(u, 'x^2 + y').l2).toBeLessThan(1e-6);
    expect(integrate(discs.interior.where('x < 0'), 'u', { u })).toBeCloseTo(0, 8);
  });

  test('a loaded piece is refused, with its place', async () => {
    const form = formOn(discs, 'dot(grad(u), grad(v)) - v', { g: 0 });
    form.add(discs.boundary.where('x < 0'), NITSCHE);
    await expect(solve(form)).rejects.toThrow(/centred at \(0\.5, 0\.2\).*do not balance/);
  });
});

describe('bad input names its cause:', () => {
  const domain = disc(8);
  test.each([
    ['dot(grad(u), grad(v)) - sourc*v', /sourc.*"source"/s],
    ['grad(u)*v', /must be a scalar, not a vector/],
    ['u*v*v', /linear in the test functions/],
    ['u*v + source', /has no test function/],
    ['jump(u)*v', /jump/],
    ['dn(u)*v', /normal/],
    ['u*v - log(x)*v', /NaN.* at \(/],
  ])('%s', async (integrand, message) => {
    const run = async () => solve(formOn(domain, integrand, { source: 1 }));
    await expect(run()).rejects.toThrow(InputError);
    await expect(run()).rejects.toThrow(message);
  });

  test('a singular matrix', async () => {
    const fields = { p: { space: lagrange(domain, 1), test: 'q' } };
    const form = formOn(domain, 'u*v + p*v + u*q + p*q - v', {}, fields);
    await expect(solve(form)).rejects.toThrow(/singular/);
  });

  test('a probe outside, though within a cut cell', () => {
    expect(evaluate(domain, 'x', [1, 0])).toBeCloseTo(1, 12);
    expect(() => evaluate(domain, 'x', [1.01, 0])).toThrow(/\(1\.01, 0\) lies outside/);
  });
});
