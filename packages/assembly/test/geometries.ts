// Domains of every kind, with what mathematics says of them.

import {
  ball,
  block,
  circle,
  crack,
  extrude,
  formulaMap,
  levelSet,
  polygon,
  region,
  revolve,
} from '@cutfem/geometry';
import { connectivityOf, cut, explicitMesh, grid } from '@cutfem/meshes';

export const boxGrid = (dim, cells, rest = {}) =>
  grid({ box: new Array(dim).fill([-1.2, 1.2]), cells, ...rest });

export const bentGrid = (dim, cells) =>
  boxGrid(dim, cells, {
    map: formulaMap(['x + 0.08*y^2', 'y + 0.1*x*y', 'z + 0.05*x^2'].slice(0, dim)),
  });

/** A grid's cells as an explicit mesh, with the vertices moved. */
export function movedMesh(mesh, move) {
  const { vertices, cells } = connectivityOf(mesh);
  return explicitMesh({ vertices: vertices.map(move), cells });
}

export const rectangle = (x0, y0, x1, y1) =>
  region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]));

const disc = () => region(circle([0.03, 0.01], 0.9));
const slot = () => region(polygon([-0.7, 0.03], [0.8, 0.33], [0.8, 0.38], [-0.7, 0.08]));
const plate = () => rectangle(-1.1, -1, 1.1, 1);
/** The two sides of its slot join again in every direction. */
const pocketed = () => extrude(plate(), -0.8, 0.8).subtract(extrude(slot(), -0.7, 0.7));
const thinGap = 'abs(y - 0.2*x - 0.17) - 0.02';

/** Each is a function, so that only the tests that run cut their meshes. */
export const DOMAINS = {
  'a disc': () => cut(boxGrid(2, 7), ball([0.03, 0.01], 0.9)),
  'a disc on triangles': () => cut(boxGrid(2, 6, { type: 'simplicial' }), ball([0.03, 0.01], 0.9)),
  'an interpolated disc': () => cut(boxGrid(2, 7), ball([0.03, 0.01], 0.9).interpolated(2)),
  'a disc of curves': () => cut(boxGrid(2, 7), disc()),
  'a disc on a mapped grid': () => cut(bentGrid(2, 7), ball([0.03, 0.01], 0.9)),
  'a disc of curves on a mapped grid': () => cut(bentGrid(2, 5), disc()),
  'a disc on an explicit mesh': () =>
    cut(
      movedMesh(boxGrid(2, 6, { type: 'simplicial' }), ([x, y]) => [x + 0.05 * Math.sin(5 * y), y]),
      disc(),
    ),
  'isoparametric cells': () => cut(movedMesh(boxGrid(2, 3), ([x, y]) => [x + 0.1 * x * y, y])),
  'a composite': () => cut(boxGrid(2, 7), disc().subtract(ball([0.8, 0.1], 0.4))),
  'steps along faces': () =>
    cut(boxGrid(2, 4), block([-1, -0.9], [0, 0.4]).union(block([0, 0.2], [1, 0.9]))),
  'steps of curves along faces': () =>
    cut(boxGrid(2, 4), rectangle(-1, -0.9, 0, 0.4).union(rectangle(0, 0.2, 1, 0.9))),
  'a level set with a slot': () => cut(boxGrid(2, 5), ball([0, 0], 1).subtract(levelSet(thinGap))),
  'a region with a slot': () => cut(boxGrid(2, 5), plate().subtract(slot())),
  'slots that end on one face': () =>
    cut(
      boxGrid(2, 4),
      plate().subtract(rectangle(-0.9, 0.1, 0, 0.15), rectangle(0, 0.4, 0.9, 0.45)),
    ),
  'an interface': () => cut(boxGrid(2, 6), ball([0, 0], 1), { interface: ball([0.1, 0], 0.5) }),
  'a crack': () =>
    cut(boxGrid(2, 6), ball([0, 0], 1), {
      cracks: [
        crack({
          path: [
            [-1.1, 0.1],
            [0.3, 0.25],
          ],
        }),
      ],
    }),
  'a crack along faces': () =>
    cut(boxGrid(2, 6), undefined, {
      cracks: [
        crack({
          path: [
            [-1.3, 0],
            [0.3, 0],
          ],
        }),
      ],
    }),
  'a ball': () => cut(boxGrid(3, 4), ball([0.03, 0.01, 0], 0.9)),
  'a ball on tetrahedra': () =>
    cut(boxGrid(3, 3, { type: 'simplicial' }), ball([0.03, 0.01, 0], 0.9)),
  'a solid torus': () => cut(boxGrid(3, 3), revolve(region(circle([0.7, 0], 0.3)))),
  'a solid with a slot': () => cut(boxGrid(3, 5), pocketed()),
  'a solid with a slot, on tetrahedra': () =>
    cut(boxGrid(3, 3, { type: 'simplicial' }), pocketed()),
};
