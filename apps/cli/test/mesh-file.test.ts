import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, workplace } from './run.js';

const MESH = readFileSync(inRepository('examples/well.msh'));
const PROBLEM = `mesh: { file: ../ring.msh }
equation: poisson
exact: x + y
outputs:
  arc: { boundaryIntegral: 1, where: lake }
`;

function withMesh(mesh) {
  const place = workplace({ 'ring.msh': mesh });
  mkdirSync(place.path('case'));
  writeFileSync(place.path('case', 'p.yaml'), PROBLEM);
  return place;
}

test("a mesh's path resolves from the problem file", () => {
  const { outputs, errors } = withMesh(MESH).json('solve', 'case/p.yaml');
  expect(outputs.arc).toBeCloseTo(Math.PI, 3);
  expect(errors.u.h1).toBeLessThan(1e-10);
});

test.each([
  [
    MESH.subarray(0, 6000),
    ['solve'],
    /p\.yaml:1: mesh\.file: \.\.\/ring\.msh: Line \d+: .*cut short/,
  ],
  [MESH, ['solve', '--set', 'mesh.file=lost.msh'], /lost\.msh: there is no such file/],
  [MESH, ['solve', '--cells', 8], /mesh\.cells: The "file" gives the whole mesh/],
  [MESH, ['converge', '--cells', '4,8'], /cannot be refined/],
])('what cannot be done with it is refused, case %#', (mesh, [command, ...flags], message) => {
  const { status, stderr } = withMesh(mesh).cutfem(command, 'case/p.yaml', ...flags);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
