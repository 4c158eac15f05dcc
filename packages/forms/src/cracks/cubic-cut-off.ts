// The cut-off enrichment of Amdouni, "Numerical analysis of some saddle point formulation with X-FEM
// type approximation on cracked or fictitious domains", §2.3: χF at each tip, with a cubic χ.

import { type Enrichment, enriched } from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import type { Cracks, CrackTip, Domain } from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import { Refusal } from '../equations/method.js';
import { cellsWithin, type EnrichedField, onPieceOf, roomAround } from './enrichment.js';
import { BRANCH_FUNCTIONS, PRESSURE_FUNCTIONS, polarAround } from './tip-fields.js';

/** χ is 1 within `r0` of a tip, and 0 past `r1`. With `r1` zero there are no tip functions. */
export type CutOffRadii = {
  readonly r0: number | 'auto';
  readonly r1: number | 'auto';
};

/** The radii of the thesis, whose body has side 1. */
const INNER = 0.01;
const OUTER = 0.49;

/**
 * Returns the radius `wanted`, or refuses it if the tip functions would jump off the crack within
 * it. `name` is the parameter to blame.
 */
export function requireRoom(cracks: Cracks, tip: CrackTip, wanted: number, name: string): number {
  const room = roomAround(cracks, tip, wanted);
  if (room >= wanted) return wanted;
  const [reach, most] = [wanted, room].map((length) => Number(length.toPrecision(4)));
  throw new Refusal(
    `needs a smaller "${name}": the functions of the tip at ${formatPoint(tip.at, 2)} would reach ${reach} from it, and past ${most} they jump where there is no crack`,
  );
}

/**
 * The singular functions F^u or F^p of a tip, each multiplied by `factor`, a formula of `r`. They
 * are valid within `reach` of the tip.
 */
export function tipFunctions(
  tip: CrackTip,
  field: EnrichedField,
  reach: number,
  factor = '1',
): Required<Pick<Enrichment, 'functions' | 'data'>> {
  const functions = field === 'pressure' ? PRESSURE_FUNCTIONS : BRANCH_FUNCTIONS;
  return {
    // They are set to zero at the tip itself, where only a ghost penalty's rule can have a point.
    functions: functions.map((own) => `if(r > tiny, ${factor}*${own}, 0)`),
    data: { ...polarAround(tip, reach), tiny: 1e-11 * reach },
  };
}

function atTip(
  domain: Domain,
  cracks: Cracks,
  tip: CrackTip,
  field: EnrichedField,
  radii: CutOffRadii,
): Enrichment {
  const r1 =
    radii.r1 === 'auto'
      ? roomAround(cracks, tip, OUTER * domain.size)
      : requireRoom(cracks, tip, radii.r1, 'r1');
  const r0 = radii.r0 === 'auto' ? (r1 * INNER) / OUTER : radii.r0;
  if (r0 >= r1) throw new Refusal(`needs "r0" below "r1", but they are ${r0} and ${r1}`);
  const { functions, data } = tipFunctions(tip, field, r1, 'chi');
  // The thesis misprints this as 1 − χ.
  const chi = 'if(r < r0, 1, if(r < r1, 1 - 3*s^2 + 2*s^3, 0))';
  return {
    functions,
    data: { ...data, r0, r1, chi, s: '(r - r0)/(r1 - r0)' },
    // One more layer of cells is enriched, since a patch penalty extends a cell's functions into
    // its neighbour.
    cells: onPieceOf(tip, cellsWithin(domain, tip.at, r1).grown),
  };
}

/** Enriches a space at each tip, which adds 8 unknowns to a displacement or 2 to a pressure. */
export function withCubicCutOff(space: Space, field: EnrichedField, radii: CutOffRadii): Space {
  const { domain } = space;
  const { cracks } = domain;
  if (!cracks || radii.r1 === 0) return space;
  return enriched(space, ...cracks.tips.map((tip) => atTip(domain, cracks, tip, field, radii)));
}
