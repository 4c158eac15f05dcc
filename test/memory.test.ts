import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ENGINE_FLAGS } from './engine.js';

const PROGRAM = `
  import { ball, cut, grid, poisson, solve } from '${new URL('../packages/cutfem/dist/index.js', import.meta.url)}';
  const sizes = [];
  for (let k = 1; k <= 200; k++) {
    const domain = cut(grid({ box: [[-1, 1], [-1, 1]], cells: 8 }), ball([0, 0], 0.5 + k / 1000));
    await solve(poisson(domain, { source: k, boundary: [{ dirichlet: 0 }] }));
    if (k % 100 > 0) continue;
    for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(done, 10, gc()));
    const { heapUsed, external } = process.memoryUsage();
    sizes.push(heapUsed + external);
  }
  console.log(sizes[1] - sizes[0]);`;

test('solves leave nothing behind', () => {
  const flags = [...ENGINE_FLAGS, '--expose-gc', '--input-type=module', '--eval', PROGRAM];
  const growth = Number(execFileSync(process.execPath, flags, { encoding: 'utf8' }));
  // Each solve takes several WebAssembly memories, and the least of them is 256 kB.
  expect(growth / 100).toBeLessThan(32e3);
});
