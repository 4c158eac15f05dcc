import { assemble, interpolate, weakForm } from '@cutfem/assembly';
import { ghostPenalty } from '@cutfem/forms';
import { crack, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const mesh = grid({
  box: [
    [0, 4],
    [0, 4],
  ],
  cells: 4,
});

/** The penalty's value at a function, with a strength of 1. */
function energy(domain, value, options) {
  const space = lagrange(domain, 1);
  const form = weakForm({ fields: { u: { space, test: 'v' } } });
  const { matrix } = assemble(form.add(ghostPenalty('u', { strength: 1, ...options })));
  const { coefficients } = interpolate(space, value);
  return matrix.times(coefficients).reduce((sum, entry, i) => sum + entry * coefficients[i], 0);
}

test.each(['face', 'patch'])('the %s penalty acts round uncut cells, on each face once', (kind) => {
  const domain = cut(mesh);
  const corner = domain.active.filter((element) => element === domain.elementAt([1.5, 0.5]));
  // The slope jumps by 2 on the line x = 2, and the patches count both cells.
  const each = kind === 'face' ? 4 : 8;
  expect(energy(domain, 'abs(x - 2)', { kind, around: domain.active })).toBeCloseTo(4 * each, 10);
  expect(energy(domain, 'abs(x - 2)', { kind, around: corner })).toBeCloseTo(each, 10);
});

test('it never reaches across a slot, a crack or an interface', () => {
  const domains = [
    cut(mesh, levelSet('0.01 - abs(x - 2)')),
    cut(mesh, undefined, { interface: levelSet('x - 2') }),
    cut(mesh, undefined, {
      cracks: [
        crack({
          path: [
            [2, -1],
            [2, 5],
          ],
        }),
      ],
    }),
  ];
  for (const domain of domains)
    expect(energy(domain, 'abs(x - 2)', { around: domain.active })).toBeCloseTo(0, 10);
  // Only the two faces beyond the one that holds the tip are left.
  const tipped = cut(mesh, undefined, {
    cracks: [
      crack({
        path: [
          [2, -1],
          [2, 1.5],
        ],
      }),
    ],
  });
  expect(tipped.active.ghostFaces.where('x == 2').size()).toBeCloseTo(2, 12);
});

test('unknown options and foreign cells are refused', () => {
  expect(() => ghostPenalty('u', { gamma: 1 })).toThrow(/Unknown option "gamma"/);
  expect(() => energy(cut(mesh), 'x', { around: cut(mesh).active })).toThrow(/"around"/);
});
