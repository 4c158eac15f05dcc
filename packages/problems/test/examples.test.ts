// Each example gives what its comment states. The command line's tests run NAFEMS LE1.
import { converge } from '@cutfem/problems';
import { expect, test } from 'vitest';
import { example, onItsGrid, read, solved } from './problems.js';

const gap = (found, wanted) => Math.abs(found / wanted - 1);

test('heat: all that is made leaves through the rim', async () => {
  const { outputs, volume, boundary } = await solved(example('heat'));
  const area = Math.PI * (1 - 0.25 ** 2);
  expect(gap(volume, area)).toBeLessThan(1e-9);
  expect(gap(boundary, 2.5 * Math.PI)).toBeLessThan(1e-9);
  expect(gap(outputs.flux, -(area + 0.25 * Math.PI))).toBeLessThan(1e-4);
});

test('bratu: the lower branch, and no answer past the fold', async () => {
  const { outputs } = await solved(example('bratu'));
  expect(outputs.centre).toBeCloseTo(Math.log(8 * (3 - 2 * Math.SQRT2)), 6);
  const past = solved(example('bratu'), { 'parameters.lambda': 2.5, 'mesh.cells': 4 });
  await expect(past).rejects.toThrow("Newton's method diverged");
});

test('couette: the torque', async () => {
  const { outputs } = await solved(example('couette'));
  expect(gap(outputs.torque, (4 * Math.PI * 0.16) / 0.84)).toBeLessThan(1e-4);
});

test('manufactured: the orders', async () => {
  const { orders } = await converge(await read(example('manufactured')), { cells: [16, 32, 64] });
  expect(orders.u.l2).toBeGreaterThan(2.9);
  expect(orders.u.h1).toBeGreaterThan(1.9);
});

test("pressure-vessel: Lamé's solution", async () => {
  const { outputs } = await solved(example('pressure-vessel'));
  const [a, b, p, young, nu] = [50, 100, 100, 200e3, 0.3];
  const mean = (p * a ** 3) / (b ** 3 - a ** 3);
  const hoop = (r) => mean * (1 + (b / r) ** 3 / 2);
  const radial = (r) => mean * (1 - (b / r) ** 3);
  const u = (r) => (r / young) * ((1 - nu) * hoop(r) - nu * radial(r));
  expect(gap(outputs.hoopStress, hoop(75))).toBeLessThan(0.02);
  expect(gap(outputs.outerDisplacement[0], u(b))).toBeLessThan(0.02);
  expect(gap(outputs.energy, 2 * Math.PI * a * a * p * u(a))).toBeLessThan(0.02);
});

test('bracket: its area, and one answer from splines and from Lagrange elements', async () => {
  const { outputs, volume } = await solved(example('bracket'));
  expect(gap(volume, 3700 + Math.PI * (112.5 - 25 - 99))).toBeLessThan(1e-12);
  const other = await solved(example('bracket'), { 'space.family': 'lagrange' });
  expect(gap(outputs.sag, other.outputs.sag)).toBeLessThan(0.005);
  expect(gap(outputs.atFillet, other.outputs.atFillet)).toBeLessThan(0.01);
});

test('flange: its volume by Pappus, and the heat that leaves', async () => {
  const { outputs, volume } = await solved(example('flange'));
  const moment = 0.5 * 2.625 + 0.48 + 0.04 * 1.5 - 0.01 * Math.PI * (1.6 - 0.8 / (3 * Math.PI));
  expect(gap(volume, (Math.PI / 2) * moment - 0.02 * Math.PI)).toBeLessThan(1e-8);
  expect(gap(outputs.heatOut, 0.75 * Math.PI)).toBeLessThan(0.01);
});

test('l-shape: the full order with its grading, and 2/3 without', async () => {
  const orderWith = async (overrides) =>
    (await converge(await read(example('l-shape'), overrides), { cells: [24, 48] })).orders.u.h1;
  expect(await orderWith({})).toBeGreaterThan(1.8);
  expect(await orderWith({ 'mesh.grading': null })).toBeLessThan(0.9);
});

test('trimmed-ring: the orders', async () => {
  const { orders } = await converge(await read(example('trimmed-ring')), { cells: [24, 48] });
  expect(orders.u.l2).toBeGreaterThan(3.8);
  expect(orders.u.h1).toBeGreaterThan(2.8);
});

test('tuning-fork: it opens more than a clamped beam, unless the slot is welded', async () => {
  const beam = (0.2 * 1.5 ** 3) / (3e3 * (0.2 ** 3 / 12));
  const opening = async (overrides) =>
    (await solved(example('tuning-fork'), overrides)).outputs.opening;
  expect(gap(await opening({}), 1.25 * beam)).toBeLessThan(0.1);
  expect(await opening({ 'space.split': false })).toBeLessThan(beam / 100);
});

test('schafer-turek: the drag, the lift and the pressure drop', async () => {
  const { outputs } = await solved(example('schafer-turek'));
  expect(gap(outputs.drag, 5.57953523384)).toBeLessThan(0.001);
  expect(gap(outputs.lift, 0.010618948146)).toBeLessThan(0.02);
  expect(gap(outputs.pressureDrop, 0.11752016697)).toBeLessThan(0.005);
});

test('gyroid: what enters leaves, and is the mean speed', async () => {
  const { outputs, solver } = await solved(example('gyroid'), { 'mesh.cells': 7 });
  expect(solver.name).toBe('gmres + block multigrid');
  expect(gap(outputs.outflow, outputs.inflow)).toBeLessThan(1e-6);
  expect(gap(outputs.permeability, outputs.inflow)).toBeLessThan(1e-3);
});

test("well: Thiem's formula, on a mesh from Gmsh", async () => {
  const { outputs } = await solved(example('well'));
  expect(gap(outputs.wellPressure, -Math.log(10) / Math.PI)).toBeLessThan(2e-4);
  expect(gap(outputs.recharge, 0.25)).toBeLessThan(1e-4);
});

test('inclined-crack: the factors of an infinite plate, and no overlap under compression', async () => {
  const { cracks } = await solved(example('inclined-crack'));
  expect(cracks[0].tips).toHaveLength(2);
  for (const { kI, kII } of cracks[0].tips) {
    expect(gap(kI, 0.75 * Math.sqrt(Math.PI))).toBeLessThan(0.01);
    expect(gap(kII, Math.sqrt(3 * Math.PI) / 4)).toBeLessThan(0.01);
  }
  const { outputs } = await solved(example('inclined-crack'), { 'parameters.load': -1 });
  expect(outputs.overlap).toBeLessThan(1e-3 * outputs.sliding);
  expect(gap(outputs.closingForce, 1.5)).toBeLessThan(0.01);
  const loose = { 'parameters.load': -1, cracks: '[{ path: [[-a, 0], [a, beta]] }]' };
  expect((await solved(example('inclined-crack'), loose)).warnings.join()).toMatch(/overlap/);
});

test('angle-bracket: the wall takes the load and its moment', async () => {
  const { outputs } = await solved(example('angle-bracket'), {
    'mesh.cells': 5,
    'space.degree': 1,
  });
  const [x, y, z] = outputs.onWall;
  expect(Math.hypot(x, y, z + 1000)).toBeLessThan(1e-3);
  expect(gap(outputs.moment, 1000 * 44)).toBeLessThan(1e-6);
});

test('rocker: the bush takes the load, and pictures have y downwards', async () => {
  const { result, draw } = await onItsGrid(await read(example('rocker'), { 'mesh.cells': 16 }));
  expect(gap(result.outputs.onBush[1], -2 * 24)).toBeLessThan(1e-6);
  expect(draw().drawing.yDown).toBe(true);
});
