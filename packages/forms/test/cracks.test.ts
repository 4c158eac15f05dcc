import { errorNorms, evaluate, integrate, solve } from '@cutfem/assembly';
import { crackQuantities, elasticity, poisson, stressIntensity } from '@cutfem/forms';
import { ball, circle, crack, polygon, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, TYPES } from './support.js';

const STEEL = { young: 200, poisson: 0.3, plane: 'strain' };
const ROOT_PI = Math.sqrt(Math.PI);
const plate = (half, cells, type?) => grid({ box: Array(2).fill([-half, half]), cells, type });

async function solved(background, shape, paths, given) {
  const domain = cut(background, shape, { cracks: paths.map((path) => crack({ path })) });
  const options = { ...STEEL, ...given };
  const solution = await solve(elasticity(domain, options));
  const tips = stressIntensity(domain, solution, options).flatMap((own) => own.tips);
  const onCrack = (f) =>
    integrate(domain.cracks.facesOf(0), f, crackQuantities(solution, options)[0]);
  return { domain, solution, tips, onCrack };
}

function expectFactors(tips, [kI, kII], share) {
  expect(tips.length).toBeGreaterThan(0);
  for (const tip of tips)
    expect(Math.hypot(tip.kI - kI, tip.kII - kII) / Math.hypot(kI, kII)).toBeLessThan(share);
}

/** Williams' field with KI = 1 and KII = 0.5, behind a tip at (x0, y0). */
function tipField(x0, y0, { young, poisson: nu, plane }) {
  const data = {
    r: `hypot(x - ${x0}, y - ${y0})`,
    t: `atan2(y - ${y0}, x - ${x0})`,
    k: plane === 'strain' ? 3 - 4 * nu : (3 - nu) / (1 + nu),
    one: '(k - cos(t))*[cos(t/2), sin(t/2)]',
    two: '[(2 + k + cos(t))*sin(t/2), (2 - k - cos(t))*cos(t/2)]',
  };
  return { data, boundary: [{ dirichlet: `sqrt(r/(2*pi))*${(1 + nu) / young}*(one + two/2)` }] };
}

describe('the field of a tip is recovered', () => {
  test.each(
    TYPES.flatMap((type) => [
      [type, 0, 0],
      [type, 0.06, 0],
      [type, 0.04, 0.07],
      [type, 1e-6, -1e-6],
    ]),
  )('on a %s grid, at (%f, %f)', async (type, x, y) => {
    const { tips } = await solved(
      mesh(12, type),
      undefined,
      [
        [
          [-1, y],
          [x, y],
        ],
      ],
      tipField(x, y, STEEL),
    );
    expectFactors(tips, [1, 0.5], 2e-3);
  });

  test.each([
    ['in plane stress', { plane: 'stress' }, undefined],
    ['at ν = 0.5', { poisson: 0.5 }, undefined],
    ['at ν = 0.49', { poisson: 0.49 }, undefined],
    ['with splines', { family: 'bspline' }, undefined],
    ['at degree 3', { degree: 3 }, undefined],
    ['in a level set', {}, ball([0, 0.02], 0.9)],
    ['in a region', {}, region(circle([0, 0.02], 0.9))],
  ])('%s', async (_, given, shape) => {
    const options = { ...given, ...tipField(0.03, 0.01, { ...STEEL, ...given }) };
    const { tips } = await solved(
      mesh(13),
      shape,
      [
        [
          [-2, 0.01],
          [0.03, 0.01],
        ],
      ],
      options,
    );
    expectFactors(tips, [1, 0.5], 3e-3);
  });
});

describe('in a large plate', () => {
  const [c, s] = [Math.cos(0.6), Math.sin(0.6)];
  const inclined = [
    [
      [-c, -s],
      [c, s],
    ],
  ];
  const pulled = (load, half = 40) => ({
    boundary: [{ where: `abs(y) == ${half}`, neumann: `${load}*n` }],
  });

  test.each([11, 40])('an inclined crack has its factors, with %i cells', async (cells) => {
    const { tips } = await solved(plate(40, cells), undefined, inclined, pulled(1));
    expect(tips).toHaveLength(2);
    expectFactors(tips, [ROOT_PI * c * c, ROOT_PI * s * c], 3e-3);
  });

  test("a pressure opens Sneddon's ellipse", async () => {
    const { tips, onCrack } = await solved(plate(40, 21), undefined, inclined, {
      cracks: [{ pressure: 2 }],
    });
    expectFactors(tips, [2 * ROOT_PI, 0], 3e-3);
    expect(onCrack('opening') / ((4 * Math.PI * 0.91) / 200)).toBeCloseTo(1, 2);
  });

  test.each([0, 0.2, 0.6])(
    'under compression the faces close, and slide against a friction of %f',
    async (friction) => {
      const options = { ...pulled(-1), cracks: [{ contact: true, friction }] };
      const { tips, onCrack } = await solved(plate(40, 41), undefined, inclined, options);
      const drive = Math.max(0, s * c - friction);
      for (const { kI, kII } of tips)
        expect(Math.hypot(kI, kII + ROOT_PI * drive)).toBeLessThan(5e-3);
      expect(onCrack('contactPressure') / 2).toBeCloseTo(c * c, 2);
      expect(onCrack('norm(shear)') / 2).toBeCloseTo(s * c - drive, 2);
      // Without contact the overlap would be 0.019.
      expect(onCrack('max(-opening, 0)')).toBeLessThan(1e-5);
    },
  );

  test('two collinear cracks have the factors of Tada, Paris and Irwin', async () => {
    // For tips at ±a and ±b, with k² = 1 − a²/b² = 8/9, K(k) = 2.5286255 and E(k) = 1.1137411.
    const ratio = 1.1137411 / 2.5286255;
    const inner = (ROOT_PI * (9 * ratio - 1)) / Math.sqrt(8);
    const outer = (Math.sqrt(3 * Math.PI) * (1 - ratio)) / Math.sqrt(8 / 9);
    const knots = [-80, -40, -20, -10, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 6, 10, 20, 40, 80];
    const paths = [
      [
        [-3, 0.1],
        [-1, 0.1],
      ],
      [
        [1, 0.1],
        [3, 0.1],
      ],
    ];
    const { tips } = await solved(grid({ knots: [knots, knots] }), undefined, paths, pulled(1, 80));
    expectFactors([tips[1], tips[2]], [inner, 0], 5e-3);
    expectFactors([tips[0], tips[3]], [outer, 0], 5e-3);
  });

  test("a polyline along an arc has Sih, Paris and Erdogan's factors", async () => {
    const half = 0.5;
    const path = Array.from({ length: 41 }, (_, k) => half * (k / 20 - 1)).map((t) => [
      Math.sin(t),
      Math.cos(t) - 1,
    ]);
    const side = [0.15, 0.3, 0.45, 0.6, 0.8, 1.1, 1.6, 2.5, 4, 7, 12, 20];
    const knots = [...side.map((x) => -x).reverse(), 0.01, ...side];
    const { tips } = await solved(grid({ knots: [knots, knots] }), undefined, [path], {
      boundary: [{ neumann: 'n' }],
    });
    const size = Math.sqrt(Math.PI * Math.sin(half)) / (1 + Math.sin(half / 2) ** 2);
    expectFactors([tips[1]], [size * Math.cos(half / 2), -size * Math.sin(half / 2)], 0.01);
    expectFactors([tips[0]], [size * Math.cos(half / 2), size * Math.sin(half / 2)], 0.01);
  });
});

test('an edge crack in a strip has the factor 2.8245 of its half width', async () => {
  const strip = region(polygon([0, -3], [1, -3], [1, 3], [0, 3]));
  const background = grid({
    box: [
      [-0.1, 1.1],
      [-3.1, 3.1],
    ],
    cells: [11, 41],
  });
  const { tips } = await solved(
    background,
    strip,
    [
      [
        [0, 0],
        [0.5, 0],
      ],
    ],
    {
      boundary: [{ where: 'abs(y) > 2.999', neumann: '[0, n[1]]' }],
    },
  );
  expectFactors(tips, [2.8245 * Math.sqrt(Math.PI / 2), 0], 3e-3);
});

test('cracks between vertices give the factors of a shifted grid', async () => {
  for (const [type, path] of [
    [
      'simplicial',
      [
        [0, 0.125],
        [0.375, 0],
      ],
    ],
    [
      'simplicial',
      [
        [-0.25, 0.5],
        [-0.625, 0.5],
      ],
    ],
    [
      'cartesian',
      [
        [0.25, 0.25],
        [0.125, -0.125],
      ],
    ],
  ]) {
    const given = { boundary: [{ dirichlet: '[x + y, y]' }] };
    const [on, off] = [
      await solved(mesh(16, type), undefined, [path], given),
      await solved(mesh(17, type), undefined, [path], given),
    ];
    for (const [k, { kI, kII }] of off.tips.entries()) expectFactors([on.tips[k]], [kI, kII], 0.01);
  }
});

test('a load along a crack leaves it shut, in any material', async () => {
  const { tips } = await solved(
    mesh(11),
    undefined,
    [
      [
        [-0.4, 0.05],
        [0.4, 0.05],
      ],
    ],
    {
      young: '200*exp(y)',
      exact: ['x/200', '-0.3/0.7*y/200'],
    },
  );
  for (const { kI, kII } of tips) expect(Math.hypot(kI, kII)).toBeLessThan(1e-4);
});

test('contact that is given too few steps says so', async () => {
  const domain = cut(mesh(9), undefined, {
    cracks: [
      crack({
        path: [
          [-0.5, 0],
          [0.5, 0],
        ],
      }),
    ],
  });
  const form = elasticity(domain, {
    ...STEEL,
    cracks: [{ contact: true }],
    boundary: [{ neumann: '[0, x*n[1]]' }],
  });
  await expect(solve(form, { maxNewtonSteps: 1 })).rejects.toThrow(
    /contact conditions .* did not converge/,
  );
});

test('in space, contact holds a disc shut under compression', async () => {
  const disc = crack({ disc: { centre: [0, 0, 0.1], normal: [0, 0, 1], radius: 0.7 } });
  const domain = cut(mesh(5, 'cartesian', 3), undefined, { cracks: [disc] });
  const exact = '-[x, y, z]/500';
  const options = { young: 200, poisson: 0.3, degree: 1, exact, cracks: [{ contact: true }] };
  const { u } = await solve(elasticity(domain, options));
  expect(errorNorms(u, exact).h1).toBeLessThan(1e-9);
});

test('a crack across a conductor insulates', async () => {
  const domain = cut(mesh(7), undefined, {
    cracks: [
      crack({
        path: [
          [0.1, -1],
          [-0.2, 1],
        ],
      }),
    ],
  });
  const { u } = await solve(
    poisson(domain, { boundary: [{ where: 'abs(x) == 1', dirichlet: 'x' }] }),
  );
  expect([u.at([-0.051, 0]), u.at([-0.049, 0])]).toEqual([
    expect.closeTo(-1, 9),
    expect.closeTo(1, 9),
  ]);
});

describe('near ν = 0.5', () => {
  test.each([1, 2])('a cantilever of degree %i does not lock', async (degree) => {
    const beam = region(polygon([0, -0.5], [10, -0.5], [10, 0.5], [0, 0.5]));
    const cells = degree === 1 ? [200, 24] : [50, 6];
    const domain = cut(
      grid({
        box: [
          [0, 10],
          [-0.56, 0.57],
        ],
        cells,
      }),
      beam,
    );
    const boundary = [
      { where: 'x == 0', dirichlet: [0, 0] },
      { where: 'x == 10', neumann: [0, 1] },
    ];
    const deflection = async (nu) => {
      const { u } = await solve(
        elasticity(domain, { young: 1e3, poisson: nu, plane: 'strain', degree, boundary }),
      );
      return evaluate(domain, 'u[1]', [10, 0], { u });
    };
    const [rubber, nearly] = [await deflection(0.5), await deflection(0.4999)];
    expect(Math.abs(nearly / rubber - 1)).toBeLessThan(1e-3);
    // PL³/(3E′I), which shear raises and the clamp lowers by about a percent.
    expect(Math.abs(rubber / 3 - 1)).toBeLessThan(0.03);
  });

  test.each([2, 3])(
    'a quadratic displacement and its pressure are reproduced in %iD',
    async (dim) => {
      const domain = cut(
        mesh(dim === 2 ? 7 : 3, 'cartesian', dim),
        dim === 2 ? ball([0, 0], 0.9) : undefined,
      );
      const exact = { u: dim === 2 ? '[x^2 + y^2, -2*x*y]' : '[y^2, x*z, x^2]', p: 'x - y' };
      const boundary = [{ where: 'x > 0.3', neumann: 'exact' }, { dirichlet: 'exact' }];
      const plane = dim === 2 ? 'strain' : undefined;
      const { u, p } = await solve(
        elasticity(domain, { young: 3, poisson: 0.5, plane, exact, boundary }),
      );
      expect(errorNorms(u, exact.u).l2 + errorNorms(p, exact.p).l2).toBeLessThan(1e-5);
    },
  );

  test('a rubber inclusion in a body with ν = 0 keeps a uniform state', async () => {
    const domain = cut(mesh(7), undefined, { interface: ball([0, 0], 0.5) });
    const options = {
      young: 'if(side < 0, 3, 2)',
      poisson: 'if(side < 0, 0.5, 0)',
      plane: 'strain',
      exact: '[y, x]',
    };
    const { u } = await solve(elasticity(domain, options));
    expect(errorNorms(u, '[y, x]').h1).toBeLessThan(1e-6);
  });
});
