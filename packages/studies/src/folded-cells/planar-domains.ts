// The unit square, less the corner at the origin.

import { arc, type Curve, line, nurbs, type Region, region } from '@cutfem/geometry';

/** The curve runs from (0, y) to (x, 0). The side x = 1 is named `right`. */
function trimmed(curve: Curve, x: number, y: number): Region {
  const right = line([1, 0], [1, 1]).named('right');
  return region([curve, line([x, 0], [1, 0]), right, line([1, 1], [0, 1], [0, y])]);
}

/** The curve is tangent to a grid line, passes through a vertex, and ends on two. */
export function splineDomain(): Region {
  const points = [
    [0, 0.25],
    [0.25, 0],
    [0.5, 0.5],
    [0.9, 0.25],
    [0.8, 0.125],
    [0.75, 0],
  ];
  return trimmed(nurbs({ points, degree: 2 }), 0.75, 0.25);
}

/** The paper gives no radius. */
export function circleDomain(): Region {
  return trimmed(arc([0, 0], 0.65, Math.PI / 2, 0), 0.65, 0.65);
}
