import { integrate, solve } from '@cutfem/assembly';
import { crackQuantities, elasticity, stressIntensity } from '@cutfem/forms';
import { crack } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const MATERIAL = { young: 200, poisson: 0.3, plane: 'strain', degree: 1 };
const RESIDUAL = 'contact-barbosa-hughes';
const PROJECTION = 'tresca-local-projection';

function cracked(half, cells, path, type?) {
  const background = grid({ box: Array(2).fill([-half, half]), cells, type });
  return cut(background, undefined, { cracks: [crack({ path })] });
}

const through = ([x, y], angle, half) =>
  [-half, half].map((t) => [x + t * Math.cos(angle), y + t * Math.sin(angle)]);

/** σ_yy = −1, which a crack that is closed and sticks does not disturb. */
const squeezed = (condition, method) => ({
  ...MATERIAL,
  boundary: [{ where: 'abs(y) == 1', neumann: '-n' }],
  cracks: [{ contact: true, ...condition }],
  method,
});

async function solved(domain, options) {
  const solution = await solve(elasticity(domain, options));
  const [names] = crackQuantities(solution, options);
  return { solution, onCrack: (f) => integrate(domain.cracks.faces, f, names) };
}

test.each([
  { name: RESIDUAL },
  { name: RESIDUAL, multiplierDegree: 0 },
  { name: RESIDUAL, element: 'bubble' },
  { name: RESIDUAL, cone: 'weak' },
  { name: PROJECTION, cutOff: 'cubic' },
  { name: PROJECTION, cone: 'weak' },
])('%j carries a uniform stress across any crack, less the pressure in it', async (method) => {
  const share = fc.integer({ min: -100, max: 100 }).map((k) => k / 101);
  const property = fc.asyncProperty(share, share, share, async (x, y, turn) => {
    const angle = turn / 2;
    const domain = cracked(1, 7, through([x / 5, y / 5], angle, 0.6), 'simplicial');
    const { onCrack } = await solved(domain, squeezed({ friction: 1, pressure: 0.25 }, method));
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    expect(onCrack(`abs(contactPressure - ${c * c - 0.25})`)).toBeLessThan(0.02);
    expect(onCrack(`abs(norm(shear) - ${Math.abs(s * c)})`)).toBeLessThan(0.02);
  });
  await fc.assert(property, { seed: 5, numRuns: 2 });
});

test.each([RESIDUAL, PROJECTION, 'contact-multiplier'])(
  'with %s a closed crack slides by what friction leaves of the shear',
  async (method) => {
    const angle = Math.PI / 6;
    const domain = cracked(12, 25, through([0, 0], angle, 1));
    const options = {
      ...squeezed({ friction: 0.2 }, method),
      boundary: [{ where: 'abs(y) == 12', neumann: '-n' }],
    };
    const { solution, onCrack } = await solved(domain, options);
    const drive = Math.sin(angle) * Math.cos(angle) - 0.2;
    for (const { kI, kII } of stressIntensity(domain, solution, options)[0].tips)
      expect(Math.hypot(kI, kII + Math.sqrt(Math.PI) * drive)).toBeLessThan(0.02);
    expect(onCrack('contactPressure') / 2).toBeCloseTo(0.75, 1);
  },
);

test('in space, the residual stabilisation holds an edge crack shut', async () => {
  // Its front is on faces of cells. Elsewhere it would be rounded, at an error of order h.
  const points = [
    [-1, -1],
    [0.2, -1],
    [0.2, 1],
    [-1, 1],
  ].map((xy) => [...xy, 0.05]);
  const surface = {
    points,
    triangles: [
      [0, 1, 2],
      [0, 2, 3],
    ],
  };
  const background = grid({ box: Array(3).fill([-1, 1]), cells: 5 });
  const domain = cut(background, undefined, { cracks: [crack({ surface })] });
  const { onCrack } = await solved(domain, {
    ...squeezed({}, RESIDUAL),
    plane: undefined,
    boundary: [{ where: 'abs(z) == 1', neumann: '-n' }],
  });
  expect(onCrack('abs(contactPressure - 1)')).toBeLessThan(1e-8);
});

const level = () => cracked(1, 5, through([0, 0.05], 0, 0.7));

test.each([RESIDUAL, PROJECTION, 'contact-multiplier'])(
  '%s says when contact is unsettled',
  (name) => {
    const options = { ...squeezed({}, name), boundary: [{ where: 'abs(y) == 1', neumann: 'n' }] };
    const solving = solve(elasticity(level(), options), { maxNewtonSteps: 1 });
    return expect(solving).rejects.toThrow('did not converge');
  },
);

test.each([
  [{ gamma: 0 }, 'needs a positive gamma'],
  [{ multiplierDegree: 2 }, 'multiplierDegree'],
  [{ multiplierDegree: 0, cone: 'weak' }, 'for the cone "weak"'],
  [{ element: 'bubble' }, 'on simplices'],
  [{ cutOff: 'smooth', r1: 0.3 }, 'only with "cutOff: cubic"'],
])('%j is refused', (parameters, message) => {
  const options = squeezed({}, { name: RESIDUAL, ...parameters });
  expect(() => elasticity(level(), options)).toThrow(message);
});
