import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ENGINE_FLAGS } from './engine.js';

/** The bytes gained between a program's two calls of `mark`. */
function growthOf(body) {
  const program = `
    import * as cutfem from '${new URL('../packages/cutfem/dist/index.js', import.meta.url)}';
    const { ball, cut, grid, interpolate, lagrange, parameter, poisson, prepare, solve } = cutfem;
    const sizes = [];
    async function mark() {
      for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(done, 10, gc()));
      const { heapUsed, external } = process.memoryUsage();
      sizes.push(heapUsed + external);
    }
    ${body}
    console.log(sizes[1] - sizes[0]);`;
  const flags = [...ENGINE_FLAGS, '--expose-gc', '--input-type=module', '--eval', program];
  return Number(execFileSync(process.execPath, flags, { encoding: 'utf8' }));
}

const SOLVES = `
  for (let k = 1; k <= 200; k++) {
    const domain = cut(grid({ box: [[-1, 1], [-1, 1]], cells: 8 }), ball([0, 0], 0.5 + k / 1000));
    await solve(poisson(domain, { source: k, boundary: [{ dirichlet: 0 }] }));
    if (k % 100 === 0) await mark();
  }`;

test('solves leave nothing behind', () => {
  // Each solve takes several WebAssembly memories, and the least of them is 256 kB.
  expect(growthOf(SOLVES) / 100).toBeLessThan(32e3);
});

const STEPS = `
  const domain = cut(grid({ box: [[-1, 1], [-1, 1]], cells: 16 }), ball([0, 0], 0.9));
  const [t, rate, old] = [parameter(0), parameter(100), interpolate(lagrange(domain, 2), 0)];
  const boundary = [{ dirichlet: 'sin(t)' }];
  const prepared = await prepare(poisson(domain, { reaction: rate, source: 'rate*old + t*x', boundary, data: { t, rate, old } }));
  for (let k = 1; k <= 1500; k++) {
    t.value = k / 100;
    if (k % 50 === 0) rate.value += 1;
    old.set((await prepared.solve()).u);
    if (k % 1000 === 500) await mark();
  }`;

test('a thousand time steps leave nothing behind', () => {
  // One vector of unknowns has 6 kB.
  expect(growthOf(STEPS) / 1000).toBeLessThan(1e3);
});
