import * as assembly from '@cutfem/assembly';
import { ball, circle, region } from '@cutfem/geometry';
import * as meshes from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';
import { boxGrid } from './geometries.js';

const mesh = boxGrid(2, 3);
const domain = meshes.cut(mesh, ball([0, 0], 1));
const { interior, boundary } = domain;
const space = lagrange(domain, 1);
const u = assembly.interpolate(space, 'x');
const fields = { u: { space, test: 'v' } };
const form = () => assembly.weakForm({ fields }).add(interior, 'u*v');
const typo = { typo: 1 };

test.each(
  Object.entries({
    grid: () => boxGrid(2, 3, typo),
    explicitMesh: () => meshes.explicitMesh(meshes.connectivityOf(mesh), typo),
    cut: () => meshes.cut(mesh, undefined, typo),
    agglomerate: () => meshes.agglomerate(domain, typo),
    shapeRule: () => meshes.shapeRule(region(circle([0, 0], 1)), 2, typo),
    weakForm: () => assembly.weakForm({ fields, ...typo }),
    add: () => form().add(interior, 'v', typo),
    addEnergy: () => form().addEnergy(interior, 'u^2', typo),
    solve: () => assembly.solve(form(), typo),
    prepare: () => assembly.prepare(form(), typo),
    integrate: () => assembly.integrate(interior, 1, {}, typo),
    errorNorms: () => assembly.errorNorms(u, 0, typo),
    boundaryForce: () => assembly.boundaryForce(form(), { u }, typo),
    draw: () => assembly.draw(domain, { u }, typo),
    drawBoundary: () => assembly.drawBoundary(domain, { u }, typo),
    enriched: () => assembly.enriched(space, { functions: ['x^2'], ...typo }),
    traceSpace: () => assembly.traceSpace(boundary, 1, typo),
    partition: () => assembly.partition(boundary, [undefined], {}, typo),
    cellProjection: () => assembly.cellProjection(domain.active, 'x', 1, typo),
    indefiniteField: () => assembly.indefiniteField(form(), {}, typo),
  }),
)('%s refuses an unknown option', async (_, call) => {
  await expect(async () => call()).rejects.toThrow(/"typo"/);
});

test.each([
  [/The cutter of the blob needs a function "within"/, { cutter() {} }],
  [/The cutter of the blob needs a function "cut"/, { cutter: () => ({ within: () => true }) }],
  [/The blob needs a function "holds"/, { tiles: () => [] }],
  [/"tiles" of the blob must return a list/, { holds() {}, tiles() {} }],
])('a shape of the user’s own is refused with %s', (message, members) => {
  expect(() => meshes.cut(mesh, { kind: 'blob', ...members })).toThrow(message);
});

test('an order in the place of the data is refused, unless the integrand uses it', () => {
  expect(() => assembly.integrate(interior, 'x^8', { order: 9 })).toThrow(/after the data/);
  expect(assembly.integrate(interior, 'order', { order: 2 })).toBeCloseTo(2 * Math.PI, 2);
});

test.each([{ tolerance: 0 }, { tolerance: 2 }, { maxNewtonSteps: 0 }, { maxNewtonSteps: 1.5 }])(
  'a solve with %j is refused',
  async (options) => {
    await expect(assembly.solve(form(), options)).rejects.toThrow(/between 0 and 1|whole number/);
  },
);
