// The default enrichment at the tips of a domain's cracks: the cut-off method of Chahine, Laborde
// and Renard, "Crack tip enrichment in the XFEM using a cutoff function".

import { bind, type Enrichment, enriched } from '@cutfem/assembly';
import { memoisedWeakly } from '@cutfem/expressions';
import { type Point, space as vectors } from '@cutfem/geometry';
import type { CellSet, Cracks, CrackTip, Domain } from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import { connectedPieces } from '../terms/cells.js';
import { BRANCH_FUNCTIONS, PRESSURE_FUNCTIONS, polarAround, subtendedAngle } from './tip-fields.js';

const { along, gap, minus, unit } = vectors;

export type EnrichedField = 'displacement' | 'pressure';

/**
 * The cut-off radius is the larger of this many cells and this fraction of the domain's size,
 * unless `roomAround` limits it.
 */
const CUT_OFF_CELLS = 10;
const CUT_OFF_SHARE = 0.25;
/**
 * A crack shorter than this many cells leaves the cut-offs little room, so it also gets
 * Westergaard's field of both tips.
 */
const SHORT_CELLS = 10;
const RAY_SAMPLES = 200;
/**
 * Within this fraction of a cell from a tip its functions are set to zero, so that a ghost penalty
 * does not amplify their rounding errors.
 */
const TINY = 1e-5;

/**
 * The cut-off function. It falls from 1 where `offset` is zero to 0 at the distance R, with three
 * continuous derivatives.
 */
export const BUMP = 'max(0, 1 - dot(offset, offset)/R^2)^4';

/** The cells that come within `reach` of a point, and perhaps a few more. */
export function cellsWithin(domain: Domain, point: Point, reach: number): CellSet {
  const near = new Set(domain.mesh.cellsNear(point, reach));
  const margin = Math.hypot(...domain.mesh.cellSize);
  return domain.active.filter(
    (element) =>
      near.has(domain.cellOf(element)) && gap(domain.centreOf(element), point) < reach + margin,
  );
}

const piecesOf = memoisedWeakly((domain: Domain) => connectedPieces(domain));

/**
 * Keeps the cells in the same connected piece as a tip. Elsewhere, the tip's functions would couple
 * pieces that do not touch.
 */
export function onPieceOf({ at }: CrackTip, cells: CellSet): CellSet {
  const { domain } = cells;
  const pieces = piecesOf(domain);
  if (pieces.length === 1) return cells;
  const { element } = domain.locate(at.slice(0, 2));
  const piece = pieces.find((own) => own.has(element)) as CellSet;
  return cells.filter((own) => piece.has(own));
}

/**
 * The largest radius, up to `wanted`, within which a tip's functions jump only on the crack. Their
 * angle also jumps along a ray beyond the crack's far end, so the disc must stop where that ray is
 * in the body.
 */
export function roomAround(cracks: Cracks, { at, path }: CrackTip, wanted: number): number {
  if (path.some((point) => gap(point, at) > wanted)) return wanted;
  const end = path[path.length - 1];
  const length = gap(end, at);
  const ray = unit(minus(end, at));
  const step = (wanted - length) / RAY_SAMPLES;
  for (let k = 1; k <= RAY_SAMPLES; k++)
    if (cracks.isInBody(along(end, k * step, ray))) return length + (k - 1) * step;
  return wanted;
}

function atTip(domain: Domain, cracks: Cracks, tip: CrackTip, field: EnrichedField): Enrichment {
  const size = cracks.cellSizeAt(tip.at);
  const R = roomAround(cracks, tip, Math.max(CUT_OFF_CELLS * size, CUT_OFF_SHARE * domain.size));
  const functions = field === 'pressure' ? PRESSURE_FUNCTIONS : BRANCH_FUNCTIONS;
  return {
    functions: functions.map((own) => `if(r > tiny, ${own}*${BUMP}, 0)`),
    data: { ...polarAround(tip, R), R, tiny: TINY * Math.min(size, R) },
    cells: onPieceOf(tip, cellsWithin(domain, tip.at, R)),
  };
}

/**
 * Westergaard's field of a crack from −a to a under a uniform stress, in terms of z = ξ + iη and
 * w = √(z² − a²). It decays as 1/r, so a grid need not resolve the crack at all.
 */
function aroundCrack(
  domain: Domain,
  [first, second]: readonly CrackTip[],
  R: number,
  field: EnrichedField,
): Enrichment {
  const middle = vectors.mean([first.at, second.at]);
  const [c, s] = unit(minus(second.at, first.at));
  const data = {
    a: gap(first.at, second.at) / 2,
    offset: bind('[x, y] - middle', { middle: middle.slice(0, 2) }),
    xi: `dot(offset, [${c}, ${s}])`,
    eta: `dot(offset, [${-s}, ${c}])`,
    R,
    // w = (z + a)·√((z − a)/(z + a)). The root's phase is half the angle that the crack subtends,
    // so it jumps on the crack even if that is bent.
    subtended: subtendedAngle(second.path),
    straight: 'atan2(2*a*eta, xi^2 + eta^2 - a^2)',
    phase: 'straight/2 + pi*floor((subtended - straight)/(2*pi) + 1/2)',
    near: 'hypot(xi - a, eta)',
    far: 'hypot(xi + a, eta)',
    w: 'sqrt(near/far)*[(xi + a)*cos(phase) - eta*sin(phase), (xi + a)*sin(phase) + eta*cos(phase)]',
    ratio: '[xi*w[0] + eta*w[1], eta*w[0] - xi*w[1]]/(near*far) - [1, 0]',
  };
  const ofDisplacement = ['(w[0] - xi)', '(w[1] - eta)', 'eta*ratio[0]', 'eta*ratio[1]'];
  const functions = field === 'pressure' ? ['ratio[0]', 'ratio[1]'] : ofDisplacement;
  return {
    functions: functions.map((own) => `if(min(near, far) > ${TINY}*a, ${own}*${BUMP}, 0)`),
    data,
    cells: onPieceOf(first, cellsWithin(domain, middle, R)),
  };
}

/** A displacement's or a pressure's space, with the singular functions of every tip. */
export function withTipFunctions(space: Space, field: EnrichedField): Space {
  const { domain } = space;
  const { cracks } = domain;
  if (!cracks) return space;
  const enrichments = cracks.shapes.flatMap((_, k) => {
    const tips = cracks.tips.filter(({ crack }) => crack === k);
    const own = tips.map((tip) => atTip(domain, cracks, tip, field));
    if (tips.length < 2) return own;
    const short = SHORT_CELLS * cracks.cellSizeAt(tips[0].at);
    const isShort = tips[0].path.every((point) => gap(point, tips[0].at) < short);
    return isShort ? [...own, aroundCrack(domain, tips, 1.5 * short, field)] : own;
  });
  return enriched(space, ...enrichments);
}
