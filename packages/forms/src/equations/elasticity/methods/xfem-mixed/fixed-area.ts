// Amdouni, §2.5.2: in place of χF, the products φ_i·F for the hat of each vertex near a tip.

import { type Enrichment, enriched } from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import type { Cracks, CrackTip, Domain } from '@cutfem/meshes';
import { lagrange, type Space } from '@cutfem/spaces';
import { requireRoom, tipFunctions } from '../../../../cracks/cubic-cut-off.js';
import {
  cellsWithin,
  type EnrichedField,
  onPieceOf,
  roomAround,
} from '../../../../cracks/enrichment.js';
import { type Method, Refusal } from '../../../method.js';
import type { ElasticityProblem } from '../../problem.js';
import { checkMixed, type MixedParameters, mixedDefaults, mixedForm } from './form.js';
import { PAIRS } from './pairs.js';

type Radius = number | 'auto';

/** The default radius, as a fraction of the body's size. Table 2.1 implies this value. */
const DEFAULT_RADIUS = 0.2;

function atTip(
  domain: Domain,
  cracks: Cracks,
  tip: CrackTip,
  field: EnrichedField,
  given: Radius,
): Enrichment {
  // This is a cell's diameter. A hat function reaches that far past its vertex, and some vertex
  // lies within half of it from the tip.
  const cell = Math.SQRT2 * cracks.cellSizeAt(tip.at);
  const reach =
    given === 'auto'
      ? roomAround(cracks, tip, Math.max(DEFAULT_RADIUS * domain.size, cell) + cell)
      : requireRoom(cracks, tip, given + cell, 'radius');
  const radius = (reach - cell) * (1 + 1e-9);
  if (radius < cell / 2)
    throw new Refusal(
      `needs smaller cells at the tip ${formatPoint(tip.at, 2)}, or a larger "radius": that must be half a cell's diameter or more, and stop a cell short of the crack's other end`,
    );
  const isNear = (x: number, y: number): boolean =>
    Math.hypot(x - tip.at[0], y - tip.at[1]) <= radius;
  // The four tip functions satisfy relations with linear coefficients. The hats of all vertices
  // span the linear functions, so enriching every vertex would make the basis dependent.
  const [xs, ys] = lagrange(onPieceOf(tip, domain.active), 1).coordinates;
  if (xs.every((x, vertex) => isNear(x, ys[vertex])))
    throw new Refusal(
      `needs a smaller "radius" or more cells: the tip at ${formatPoint(tip.at, 2)} would enrich every vertex, and its functions would be linearly dependent`,
    );
  return {
    ...tipFunctions(tip, field, reach),
    cells: onPieceOf(tip, cellsWithin(domain, tip.at, reach)),
    vertices: ([x, y]) => isNear(x, y),
  };
}

function withFixedArea(space: Space, field: EnrichedField, radius: Radius): Space {
  const { domain } = space;
  const { cracks } = domain;
  if (!cracks || radius === 0) return space;
  return enriched(space, ...cracks.tips.map((tip) => atTip(domain, cracks, tip, field, radius)));
}

export const xfemFixedAreaMixed: Method<
  ElasticityProblem,
  MixedParameters & { readonly radius: Radius }
> = {
  name: 'xfem-fixed-area-mixed',
  summary: 'Mixed XFEM for cracks up to ν = 0.5, with ten unknowns for each vertex near a tip',
  handles: ['cracks', 'incompressible'],
  defaults: (degree, _, given) => ({ ...mixedDefaults(degree, given), radius: 'auto' }),
  choices: { pair: Object.keys(PAIRS), radius: ['auto'] },
  check: checkMixed,
  form: (problem, parameters) =>
    mixedForm(problem, parameters, (space, field) =>
      withFixedArea(space, field, parameters.radius),
    ),
};
