// The last resort for a face whose trimming curves do not close: a fine triangulation.

import { type Face, facet, space } from '@cutfem/geometry';
import type { TopoDS_Face } from 'replicad-opencascadejs';
import { coordinatesOf } from './chart.js';
import type { Kernel } from './kernel.js';

/** In radians, between the normals of neighbours. */
const MAX_TURN = 0.1;

/** In the sense of the face's surface, each within `deflection` of it. None if that fails too. */
export function trianglesOn(
  kernel: Kernel,
  face: TopoDS_Face,
  deflection: number,
): { faces: Face[]; area: number } {
  new kernel.BRepMesh_IncrementalMesh(face, deflection, false, MAX_TURN, false);
  const location = new kernel.TopLoc_Location();
  const mesh = kernel.BRep_Tool.Triangulation(face, location, 0);
  const placement = location.Transformation();
  const nodes = Array.from({ length: mesh?.NbNodes() ?? 0 }, (_, k) =>
    coordinatesOf(mesh.Node(k + 1).Transformed(placement)),
  );
  let area = 0;
  const faces = Array.from({ length: mesh?.NbTriangles() ?? 0 }, (_, k) => {
    const triangle = mesh.Triangle(k + 1);
    const [a, b, c] = [1, 2, 3].map((corner) => nodes[triangle.Value(corner) - 1]);
    area += space.length(space.cross(space.minus(b, a), space.minus(c, a))) / 2;
    return facet(a, b, c);
  });
  return { faces, area };
}
