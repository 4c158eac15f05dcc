import {
  assemble,
  cellMeans,
  Field,
  interpolate,
  parameter,
  prepare,
  solve,
  weakForm,
} from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { solveLinear } from '@cutfem/solvers';
import { aggregated, lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';

const square = (cells, low = 0, high = 1) =>
  grid({
    box: [
      [low, high],
      [low, high],
    ],
    cells,
  });
const disc = (cells = 8) => cut(square(cells, -1.23, 1.17), ball([0, 0], 1));
const GHOST = '0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))';
const NITSCHE = 'k*(-dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v)';

/** −k Δu + c u = f on the unit disc, with u = g on its rim. */
function onDisc(data, domain = disc()) {
  return weakForm({
    fields: { u: { space: lagrange(domain, 2), test: 'v' } },
    data: { k: 1, c: 0, g: 0, ...data },
  })
    .add(domain.interior, 'k*dot(grad(u), grad(v)) + c*u*v - f*v')
    .add(domain.boundary, NITSCHE)
    .add(domain.ghostFaces, `k*(${GHOST})`);
}

describe('a parameter', () => {
  test('changes the load, the matrix and the boundary values, in any order', async () => {
    const domain = disc();
    const value = fc.double({ min: 0.5, max: 20, noNaN: true });
    const changes = fc.array(fc.tuple(fc.constantFrom('f', 'k', 'g'), value), {
      minLength: 4,
      maxLength: 8,
    });
    const property = fc.asyncProperty(changes, async (list) => {
      const data = { f: parameter(1), k: parameter(1), g: parameter(0) };
      const prepared = await prepare(onDisc(data, domain));
      for (const [name, next] of list) {
        data[name].value = next;
        const { f, k, g } = data;
        expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(
          g.value + f.value / (4 * k.value),
          7,
        );
      }
    });
    await fc.assert(property, { seed: 1, numRuns: runs(8) });
  });

  test('may be a vector', async () => {
    const slope = parameter([1, 0]);
    const prepared = await prepare(onDisc({ f: 0, slope, g: 'dot(slope, [x, y])' }));
    await prepared.solve();
    slope.value = [2, -3];
    expect((await prepared.solve()).u.at([0.5, 0.25])).toBeCloseTo(0.25, 7);
    expect(() => {
      slope.value[0] = 1;
    }).toThrow(TypeError);
  });

  test('keeps its shape, and stays finite', () => {
    const p = parameter(1);
    for (const bad of [[1, 2], Number.NaN, '2', undefined])
      expect(() => Object.assign(p, { value: bad })).toThrow(InputError);
    expect(p.value).toBe(1);
    for (const bad of [[], [[1], 2], Infinity])
      expect(() => parameter(bad)).toThrow(/finite number/);
  });

  test('is read by a plain solve too, and stands still in cell means', async () => {
    const f = parameter(4);
    const form = onDisc({ f });
    const means = cellMeans(disc(), f);
    f.value = 8;
    expect((await solve(form)).u.at([0, 0])).toBeCloseTo(2, 7);
    expect(means.values[0]).toBe(4);
  });

  test('can free a constant, and hold it again', async () => {
    const domain = cut(square(4));
    const c = parameter(1);
    const form = weakForm({
      fields: { u: { space: lagrange(domain, 3), test: 'v' } },
      data: { c, w: 'x^2*(3 - 2*x)' },
    });
    form.add(domain.interior, 'dot(grad(u - w), grad(v)) + c*(u - w)*v');
    const prepared = await prepare(form);
    for (const [reaction, nullity, atOrigin] of [
      [1, 0, 0],
      [0, 1, -0.5],
      [0, 1, -0.5],
      [2, 0, 0],
    ]) {
      c.value = reaction;
      const { u, report } = await prepared.solve();
      expect(report.nullity).toBe(nullity);
      expect(u.at([0, 0])).toBeCloseTo(atOrigin, 10);
    }
  });
});

describe('a prepared form', () => {
  /** A constant that counts how often it is read, and so shows which terms are integrated. */
  function counted(value) {
    const callback = () => {
      callback.calls++;
      return value;
    };
    return Object.assign(callback, { calls: 0 });
  }

  test('makes no cut rule twice, and factorises only a changed matrix', async () => {
    const domain = disc();
    const { cutOf } = domain;
    let cuts = 0;
    domain.cutOf = (...args) => {
      cuts++;
      return cutOf.apply(domain, args);
    };
    const data = { f: parameter(1), k: parameter(1) };
    const prepared = await prepare(onDisc(data, domain));
    const { solver } = prepared.machinery.backend;
    const { setUp } = solver;
    let factorisations = 0;
    solver.setUp = (...args) => {
      factorisations++;
      return setUp.apply(solver, args);
    };
    await prepared.solve();
    const first = cuts;
    expect(first).toBeGreaterThan(0);
    data.f.value = 2;
    await prepared.solve();
    expect([cuts, factorisations]).toEqual([first, 1]);
    data.k.value = 2;
    await prepared.solve();
    expect([cuts, factorisations]).toEqual([first, 2]);
  });

  test('calls a callback again at each solve, since it may read anything', async () => {
    let f = 4;
    const prepared = await prepare(onDisc({ f: () => f, k: counted(1) }));
    await prepared.solve();
    f = 12;
    expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(3, 7);
  });

  test.each([
    ['its own space', (domain) => lagrange(domain, 2), 'old'],
    ['another degree', (domain) => lagrange(domain, 3, { discontinuous: true }), 'old'],
    ['a gradient', (domain) => lagrange(domain, 2), 'old + grad(old)[0]'],
    ['a square', (domain) => lagrange(domain, 2), 'old^2'],
    ['a condition', (domain) => lagrange(domain, 2), 'if(old > 0, old, 0)'],
  ])('follows a field in a load, through %s', async (_, spaceOn, f) => {
    const domain = disc();
    const old = new Field(spaceOn(domain));
    const scale = parameter(1);
    const prepared = await prepare(onDisc({ old, scale, f: `scale*(${f})` }, domain));
    for (const [value, factor] of [
      [2, 1],
      [3, 1],
      [3, 5],
      [0, 5],
      [1, 2],
    ]) {
      old.set(value);
      scale.value = factor;
      const source = factor * (f === 'old^2' ? value ** 2 : value);
      expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(source / 4, 7);
    }
  });

  test('follows a field and numbers per cell in the matrix', async () => {
    const domain = disc();
    const field = interpolate(lagrange(domain, 1), 1);
    const means = cellMeans(domain, 1);
    const prepared = await prepare(onDisc({ field, means, k: 'field*means', f: 4 }, domain));
    await prepared.solve();
    field.set(2);
    expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(1 / 2, 7);
    means.values.fill(5);
    expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(1 / 10, 7);
  });

  test('steps the heat equation as backward Euler must', async () => {
    // x(1 − x) + t² has a constant Laplacian, so only the time step makes an error: dt² at each.
    const domain = cut(square(3));
    const space = lagrange(domain, 2);
    const [t, dt] = [parameter(0), parameter(0.1)];
    const old = interpolate(space, 'x*(1 - x)');
    const form = weakForm({ fields: { u: { space, test: 'v' } }, data: { t, dt, old } })
      .add(domain.interior, '(u - old)/dt*v + dot(grad(u), grad(v)) - (2 + 2*t)*v')
      .add(domain.boundary, '-dn(x*(1 - x))*v');
    const prepared = await prepare(form);
    let error = 0;
    for (const step of [0.1, 0.1, 0.1, 0.05, 0.05, 0.2]) {
      dt.value = step;
      t.value += step;
      error += step ** 2;
      old.set((await prepared.solve()).u);
      expect(old.at([0.5, 0.3])).toBeCloseTo(0.25 + t.value ** 2 + error, 11);
    }
  });

  test.each([
    ['plain', (space) => space],
    ['aggregated', (space) => aggregated(space)],
  ])('takes new strong Dirichlet values in a %s space', async (_, constrain) => {
    // The hole's rim has the flux of the solution, g·x + k·y.
    const domain = cut(square(6), ball([0.5, 0.22], 0.2).complement());
    const [g, k] = [parameter(0), parameter(0)];
    const walls = domain.boundary.where('x == 0 or x == 1 or y == 0 or y == 1');
    const fixed = [{ on: walls, value: 'g*x + k*y' }];
    const form = weakForm({
      fields: { u: { space: constrain(lagrange(domain, 1)), test: 'v', fixed } },
      data: { g, k },
    })
      .add(domain.interior, '(1 + k)*dot(grad(u), grad(v))', { order: 9 })
      .add(domain.boundary, '-(1 + k)*dot([g, k], n)*v', { order: 9 });
    const prepared = await prepare(form);
    for (const values of [
      [0, 0],
      [2, 0],
      [3, 1],
      [0, 0],
      [1, 4],
    ]) {
      [g.value, k.value] = values;
      expect((await prepared.solve()).u.at([0.3, 0.7])).toBeCloseTo(
        0.3 * g.value + 0.7 * k.value,
        7,
      );
    }
  });

  test('keeps its multigrid cycle, and renews it with the matrix', async () => {
    const domain = disc(48);
    const data = { f: parameter(1), k: parameter(1) };
    const prepared = await prepare(onDisc(data, domain), { solver: 'multigrid' });
    for (const [f, k] of [
      [4, 1],
      [8, 1],
      [8, 4],
      [4, 4],
    ]) {
      [data.f.value, data.k.value] = [f, k];
      const { u, report } = await prepared.solve();
      expect(report.solver.name).toBe('cg + multigrid');
      expect(u.at([0, 0])).toBeCloseTo(f / (4 * k), 7);
    }
  });

  test('recovers from a value that made it fail', async () => {
    const data = { a: parameter(1), b: parameter(1) };
    const prepared = await prepare(onDisc({ ...data, k: 'sqrt(a)', f: '4*sqrt(b)' }));
    for (const bad of [
      ['a', -1],
      ['a', 0],
      ['b', -1],
    ]) {
      data[bad[0]].value = bad[1];
      await expect(prepared.solve()).rejects.toThrow(/NaN|singular/);
      data[bad[0]].value = 1;
      expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(1, 7);
    }
  });

  test('sees a term that is added later, and leaves earlier solutions alone', async () => {
    const domain = disc();
    const form = onDisc({ f: 4 }, domain);
    const prepared = await prepare(form);
    const { u: before } = await prepared.solve();
    form.add(domain.interior, '-4*v');
    expect((await prepared.solve()).u.at([0, 0])).toBeCloseTo(2, 7);
    expect(before.at([0, 0])).toBeCloseTo(1, 7);
  });

  test('follows a branch of a nonlinear problem from its last solution', async () => {
    // u² = a has two roots, and a start from zero would not stay with the negative one.
    const domain = cut(square(2));
    const a = parameter(1);
    const form = weakForm({
      fields: { u: { space: lagrange(domain, 1), test: 'v' } },
      data: { a },
    });
    const prepared = await prepare(form.add(domain.interior, '(u^2 - a)*v'), {
      initial: { u: -2 },
    });
    for (a.value of [1, 4, 9])
      expect((await prepared.solve()).u.at([0.5, 0.5])).toBeCloseTo(-Math.sqrt(a.value), 10);
    expect((await prepared.solve({ initial: { u: 1 } })).u.at([0.5, 0.5])).toBeCloseTo(3, 10);
  });

  test('refuses unknown options', async () => {
    await expect(prepare(onDisc({ f: 1 }), { solvr: 'lu' })).rejects.toThrow(
      'Did you mean "solver"?',
    );
    await expect((await prepare(onDisc({ f: 1 }))).solve({ inital: {} })).rejects.toThrow(
      '"initial"?',
    );
  });
});

test('a form’s data are a frozen copy of the caller’s', async () => {
  const data = { f: 4, b: [1, 2] };
  const form = onDisc(data);
  data.f = 8;
  data.b[0] = 5;
  expect(form.data).toMatchObject({ f: 4, b: [1, 2] });
  expect(() => Object.assign(form.data, { f: 8 })).toThrow(TypeError);
});

test('matrices add and scale, and a vector of unknowns turns back into fields', () => {
  // (2K + 3M) u = 3M x, with u = x on the walls, is solved by x.
  const domain = cut(square(4));
  const fixed = [{ on: domain.boundary, value: 'x' }];
  const formOf = (integrand) =>
    weakForm({ fields: { u: { space: lagrange(domain, 2), test: 'v', fixed } } }).add(
      domain.interior,
      integrand,
    );
  const form = formOf('dot(grad(u), grad(v))');
  const [stiffness, mass] = [form, formOf('(u - x)*v')].map((own) => assemble(own));
  const rhs = stiffness.rhs.map((value, i) => 2 * value + 3 * mass.rhs[i]);
  const { x } = solveLinear(stiffness.matrix.scaled(2).plus(mass.matrix, 3), rhs);
  const fields = form.fieldsAt(x);
  for (const point of [
    [0.3, 0.6],
    [1, 0.5],
  ])
    expect(fields.u.at(point)).toBeCloseTo(point[0], 12);
  expect(form.unknownsOf(fields)).toEqual(x);
  expect(() => form.fieldsAt([1])).toThrow('49 unknowns');
  expect(() => stiffness.matrix.plus(mass)).toThrow('Pass its "matrix"');
});

describe('a load in which parameters are factors', () => {
  const domain = cut(square(3));
  const fields = { u: { space: lagrange(domain, 2), test: 'v' } };
  const projection = (f, data) =>
    weakForm({ fields, data: { ...data, f } }).add(domain.interior, '(u - f)*v');

  test('equals the load with their values written in', async () => {
    const { sum } = fc.letrec((tie) => ({
      sum: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        fc.constantFrom('a', 'b[0]', 'b[1]', 'x', 'y', '2'),
        fc
          .tuple(tie('sum'), fc.constantFrom('+', '-', '*'), tie('sum'))
          .map((parts) => `(${parts.join(' ')})`),
        fc.tuple(tie('sum'), tie('sum')).map(([p, q]) => `${p}/(2 + sin(${q}))`),
        fc.tuple(tie('sum'), tie('sum')).map(([p, q]) => `if(a > 0, -${p}, ${q})`),
      ),
    }));
    const property = fc.asyncProperty(sum, async (f) => {
      const [a, b] = [parameter(1), parameter([0, 2])];
      const prepared = await prepare(projection(f, { a, b }));
      await prepared.solve();
      [a.value, b.value] = [-0.7, [0.3, 1.1]];
      const { u } = await prepared.solve();
      const fresh = await solve(projection(f, { a: -0.7, b: [0.3, 1.1] }));
      expect(u.at([0.3, 0.6])).toBeCloseTo(fresh.u.at([0.3, 0.6]), 4);
    });
    await fc.assert(property, { seed: 11, numRuns: runs(40) });
  });

  test('names the datum that a value makes undefined, and goes on afterwards', async () => {
    const a = parameter(-1);
    const prepared = await prepare(projection('sqrt(a)*x', { a }));
    await expect(prepared.solve()).rejects.toThrow(/"f" is NaN/);
    a.value = 4;
    expect((await prepared.solve()).u.at([0.5, 0.5])).toBeCloseTo(1, 10);
  });

  test('costs no iteration once its parts have been solved for', async () => {
    const [a, b] = [parameter(0), parameter(0)];
    const prepared = await prepare(projection('a*x + b*y^2', { a, b }), {
      solver: 'jacobi-cg',
      tolerance: 1e-12,
    });
    const counts = [];
    for (let k = 1; k <= 30; k++) {
      [a.value, b.value] = [Math.cos(k), Math.sin(k)];
      const { u, report } = await prepared.solve();
      expect(u.at([1, 0.5])).toBeCloseTo(Math.cos(k) + Math.sin(k) / 4, 9);
      counts.push(report.solver.iterations);
    }
    expect(counts.slice(2).reduce((all, own) => all + own)).toBeLessThan(2 * counts[0]);
  });
});

test('a field that turns NaN in a load is named, and the next solve is right', async () => {
  const domain = cut(square(3));
  const space = lagrange(domain, 1);
  const heat = interpolate(space, 1);
  const form = weakForm({ fields: { u: { space, test: 'v' } }, data: { heat } });
  const prepared = await prepare(form.add(domain.interior, '(u - heat)*v'));
  await prepared.solve();
  heat.coefficients[5] = Number.NaN;
  await expect(prepared.solve()).rejects.toThrow(/NaN or infinite at .*"heat"/);
  heat.set(2);
  expect((await prepared.solve()).u.at([0.4, 0.4])).toBeCloseTo(2, 12);
});
