// Where two patches meet, each of which is cut from a grid of its own.

import {
  apply,
  COORDINATES,
  constant,
  formatPoint,
  InputError,
  type Scalar,
  variable,
} from '@cutfem/expressions';
import { space } from '@cutfem/geometry';
import { UNSHARED } from '../background/mesh.js';
import type { Location } from '../domain/locate.js';
import type { Domain, Measure } from '../domain/types.js';
import type { Site } from '../measures/site.js';

/** Conditions on position that change at each plane of a grid, if its map has an inverse to write them with. */
function planesOf({ mesh }: Domain): Scalar[] | undefined {
  const coordinates = mesh.map ? mesh.map.inverseGraph : COORDINATES.map(variable);
  if (!coordinates || !mesh.lattice || mesh.axes || mesh.reference.simplex) return undefined;
  return mesh.lattice.planes
    .slice(0, mesh.dim)
    .flatMap((own, axis) =>
      Array.from(own.subarray(1, -1), (at) => apply('less', coordinates[axis], constant(at))),
    );
}

/**
 * A part of one domain's boundary that another domain shares, as a measure with both sides. `n`
 * leaves the first, and rules break at the cells of both. The other's grid must be Cartesian, and
 * unmapped or radial, unless its cells match the first's along the seam.
 */
export function seam(part: Measure, other: Domain): Measure {
  const { domain } = part;
  if (
    !part.definition.hasNormal ||
    part.definition.domains.length > 1 ||
    other.mesh === domain.mesh
  )
    throw new InputError("A seam joins part of a domain's boundary to a domain on another mesh.");
  const planes = planesOf(other);
  const split = part.splitAt(planes ?? []).trimmed();
  const step = 1e-9 * Math.max(...other.mesh.cellSize);
  const beyond = (site: Site, q: number): Location => {
    const position = site.position(q).slice(0, other.dim);
    const normal = Array.from(site.rule.normals.subarray(3 * q, 3 * q + 3));
    const element = other.elementAt(
      space.along(site.position(q), step, normal).slice(0, other.dim),
    );
    return { element, reference: other.referenceOf(element, position) };
  };
  const read = split.reader(3);
  const pairs = Array.from({ length: split.count }, (_, index) => {
    const site = read(index);
    // This refuses a seam that the other domain does not reach.
    other.locate(site.position(0).slice(0, other.dim));
    const found = new Set(
      Array.from({ length: site.rule.count }, (__, q) => beyond(site, q).element),
    );
    if (found.size > 1 && !planes) {
      const place = formatPoint(site.position(0), other.dim);
      throw new InputError(
        `The two grids do not match along the seam near ${place}. Take the seam from the other domain's boundary, or make them match.`,
      );
    }
    return [...found].map((element) => ({ index, element }));
  }).flat();
  const { definition } = split;
  return split.redefined({
    ...definition,
    domains: [domain, other],
    elements: [
      Int32Array.from(pairs, ({ index }) => definition.elements[0][index]),
      Int32Array.from(pairs, ({ element }) => element),
    ],
    ruleKeyOf: () => UNSHARED,
    fill: (index, site, request) => definition.fill(pairs[index].index, site, request),
    finish(site) {
      const far: number[] = [];
      site.rule.retain((q) => {
        const { element, reference } = beyond(site, q);
        if (element === site.elements[1]) far.push(...reference);
        return element === site.elements[1];
      });
      site.farPoints = Float64Array.from(far);
    },
  });
}
