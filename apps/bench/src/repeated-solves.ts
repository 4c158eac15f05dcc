// Solves one prepared form many times, and prints the costs as JSON. It needs --expose-gc.

import { setTimeout } from 'node:timers/promises';
import {
  ball,
  cut,
  type Domain,
  elasticity,
  errorNorms,
  grid,
  interpolate,
  lagrange,
  levelSet,
  parameter,
  poisson,
  prepare,
  solve,
} from '@cutfem/cutfem';

/** `whole` is what a solve costs with nothing kept, and `repeat` what a further one costs. Both are in seconds. */
export interface RepeatedCost {
  readonly dofs: number;
  readonly solver: string;
  readonly whole: number;
  readonly repeat: number;
  readonly repeats: number;
  /** Over those repeats, with garbage collected. */
  readonly growthMb: number;
  readonly peakMb: number;
  readonly error: number;
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function heldMb(): Promise<number> {
  // A WebAssembly memory is freed some turns after it is collected.
  for (let k = 0; k < 3; k++) await setTimeout(10, globalThis.gc?.());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function repeated(
  repeats: number,
  step: () => Promise<unknown>,
): Promise<Pick<RepeatedCost, 'repeat' | 'repeats' | 'growthMb' | 'peakMb'>> {
  const before = await heldMb();
  let seconds = 0;
  for (let k = 0; k < repeats; k++) seconds += await secondsOf(step);
  const growthMb = (await heldMb()) - before;
  return {
    repeat: seconds / repeats,
    repeats,
    growthMb,
    peakMb: process.resourceUsage().maxRSS / 1024,
  };
}

/** Backward Euler on a disc. The source and the boundary values both change in time. */
async function heat(cells: number): Promise<RepeatedCost> {
  const domain = cut(grid({ box: Array(2).fill([-1.1, 1.1]), cells }), ball([0, 0], 1));
  const [t, dt] = [parameter(0), 1e-3];
  // It is linear in time, so the steps add no error of their own.
  const exact = '(1 + t)*sin(x)*cos(y)';
  const old = interpolate(lagrange(domain, 2), exact, { t });
  const options = {
    reaction: 1 / dt,
    source: 'old/dt + (3 + 2*t)*sin(x)*cos(y)',
    boundary: [{ dirichlet: exact }],
    data: { t, dt, old },
  };
  // The best of several, so that the engine's warming up does not flatter the steps.
  const wholes: number[] = [];
  for (let k = 0; k < 10; k++) wholes.push(await secondsOf(() => solve(poisson(domain, options))));
  const prepared = await prepare(poisson(domain, options));
  const step = async (): Promise<string> => {
    t.value += dt;
    const { u, report } = await prepared.solve();
    old.set(u);
    return report.solver.name;
  };
  const solver = await step();
  for (let k = 0; k < 100; k++) await step();
  const costs = await repeated(1000, step);
  const error = errorNorms(old, exact, { data: { t } }).l2;
  return { dofs: prepared.form.size, solver, whole: Math.min(...wholes), ...costs, error };
}

/** A block with a hole, held at one end. The other end's traction and the body's weight both change. */
async function loads(cells: number): Promise<RepeatedCost> {
  const box = [
    [0, 2],
    [0, 1],
    [0, 1],
  ];
  const domain: Domain = cut(
    grid({ box, cells: [2 * cells, cells, cells] }),
    levelSet('0.3 - hypot(x - 1, y - 0.5)'),
  );
  const [pull, weight] = [parameter([1, 0, 0]), parameter(1)];
  const form = () =>
    elasticity(domain, {
      young: 1000,
      poisson: 0.3,
      source: [0, 0, '-weight'],
      boundary: [
        { where: 'x == 0', dirichlet: [0, 0, 0] },
        { where: 'x == 2', neumann: 'pull' },
      ],
      data: { pull, weight },
    });
  const start = performance.now();
  const prepared = await prepare(form());
  let last = await prepared.solve();
  const whole = (performance.now() - start) / 1000;
  let angle = 0;
  const costs = await repeated(5, async () => {
    angle += 1;
    pull.value = [Math.cos(angle), Math.sin(angle), Math.cos(3 * angle)];
    weight.value = angle;
    last = await prepared.solve();
  });
  const [own, fresh] = [last, await solve(form())].map(({ u }) => u.at([2, 1, 1]) as number[]);
  const error = Math.hypot(...own.map((value, i) => value - fresh[i])) / Math.hypot(...fresh);
  return { dofs: last.report.dofs, solver: last.report.solver.name, whole, ...costs, error };
}

const [task, cells] = process.argv.slice(2);
console.log(JSON.stringify(await (task === 'heat' ? heat : loads)(Number(cells))));
