// Chapter 3. The values for the thesis's load are from a fitted Q2 solution on half of the square.

import { integrate } from '@cutfem/assembly';
import { atMost, within } from '../checks.js';
import { unlessSingular } from '../measurements.js';
import { column } from '../rows.js';
import { type Deviation, defineStudy } from '../runner.js';
import {
  convergencePlots,
  isNoisy,
  isSingular,
  MANY_MESHES,
  multiplierOrders,
  orders,
  plainRefinements,
  profilePlot,
  refinements,
} from './common.js';
import {
  ALONG,
  alongCrack,
  closesAt,
  complementarity,
  errorsAgainst,
  errorsAgainstReference,
  halfCoercive,
  LOAD,
  openingAndWork,
  PARTLY_CLOSING,
  REFERENCE_CELLS,
  reference,
} from './measurements.js';
import {
  BARBOSA_HUGHES,
  CLOSES_AT,
  PAIRS,
  PLAIN,
  SIGNORINI,
  solved,
  thesisLoad,
  WEAK_PAIRS,
} from './problems.js';

/** Well short of the reference solution's. */
const CELLS = { quick: [7, 17], full: MANY_MESHES, finest: 63 };
const EXACT_CELLS = { quick: [6, 23], full: [6, 11, 18, 33, 62] };
const ENERGY = { P1: { h1: 0.85 }, P2: { h1: 1.3 } };

const PRINTED_LOAD: Deviation = {
  claim: 'A side traction of 0.04 sin 2πy closes a part of the crack.',
  measured:
    'It opens the whole crack. The other studies take 0.01 sin 2πy, so the orders of the thesis are only guides.',
  evidence:
    'A fitted Q2 solution on half of the square has no contact either, and the same opening and work. With 0.01 both find the same zone of contact.',
};

export const referenceSolution = defineStudy({
  id: 'xfem-contact/reference-solution',
  title: 'A crack that is open at its mouth and closed at its tip, with P2/P1',
  cases: () => [{}],
  async measure(_, size) {
    const own = await reference(size);
    const { normal0 } = own.solution;
    const totals = {
      closes: closesAt(own),
      force: integrate(own.faces, 'minus(normal0)', { normal0 }),
      ...openingAndWork(own, PARTLY_CLOSING),
    };
    const values = alongCrack(own, 'normal0');
    return ALONG.map((x, k) => ({ x, normal: values[k], ...totals })).filter(
      (__, k) => k % 10 === 9,
    );
  },
  checks(rows, size) {
    const { closes, force, opening, work, normal } = rows[rows.length - 1];
    return [
      within('start of contact', closes, 0.365, {
        absolute: size === 'full' ? 0.015 : 1 / REFERENCE_CELLS.quick,
      }),
      within('integral of the multiplier', force, -0.00568, { relative: 0.03 }),
      within('multiplier at the tip', normal, -0.058, { relative: 0.1 }),
      within('opening at the mouth', opening, 0.02983, { relative: 0.01 }),
      within('work of the load', work, 5.802e-4, { relative: 0.005 }),
    ];
  },
  plots: (rows) => [profilePlot('The normal stress on the crack', rows, ['normal'])],
});

export const printedLoad = defineStudy({
  id: 'xfem-contact/printed-load',
  title: 'The load as it is printed opens the whole crack',
  cases: (size) => [{ pair: 'P2/P1' as const, cells: size === 'quick' ? 12 : 32 }],
  async measure(spaces) {
    const own = await solved(thesisLoad(0.04), BARBOSA_HUGHES, spaces);
    const { normal0 } = own.solution;
    const force = integrate(own.faces, 'abs(minus(normal0))', { normal0 });
    return { force, ...openingAndWork(own, 0.04) };
  },
  checks: ([{ force, opening, work }]) => [
    atMost('integral of the multiplier', force, 1e-10),
    within('opening at the mouth', opening, 0.1535, { relative: 0.01 }),
    within('work of the load', work, 2.348e-3, { relative: 0.01 }),
  ],
  deviations: [PRINTED_LOAD],
});

export const convergencePlain = defineStudy({
  id: 'xfem-contact/convergence-plain',
  title: 'Contact by plain multipliers, against a fine solution',
  cases: (size) => plainRefinements(size, CELLS),
  async measure(spaces, size) {
    const errors = (choice = PLAIN) => errorsAgainstReference(choice, spaces, size);
    const stabilised =
      spaces.pair === 'P1/P0' ? await errors(halfCoercive(LOAD, spaces)) : undefined;
    return { ...(await unlessSingular(errors)), stabilised: stabilised?.lambda };
  },
  checks: (rows) => [
    ...orders(
      rows.filter(({ pair }) => pair !== 'P1/P1'),
      { P1: { l2: 1.7, h1: 0.85 }, P2: { l2: 2, h1: 1.3 } },
    ),
    isSingular(rows, 'P1/P1'),
    isNoisy(rows, 'P1/P0'),
  ],
  plots: (rows) => convergencePlots('Plain multipliers', rows),
});

export const convergenceStabilised = defineStudy({
  id: 'xfem-contact/convergence-stabilised',
  title: 'Contact by Barbosa–Hughes multipliers, against a fine solution',
  cases: (size) => refinements(PAIRS, size, CELLS),
  measure: (spaces, size) => errorsAgainstReference(halfCoercive(LOAD, spaces), spaces, size),
  checks: (rows, size) => [...orders(rows, ENERGY), ...multiplierOrders(rows, size)],
  plots: (rows) => convergencePlots('Barbosa–Hughes multipliers', rows),
});

export const exactSignorini = defineStudy({
  id: 'xfem-contact/exact-signorini',
  title: 'Barbosa–Hughes multipliers on an exact solution with contact, for all pairs and cones',
  cases: (size) => refinements([...PAIRS, ...WEAK_PAIRS], size, EXACT_CELLS),
  async measure(spaces, size) {
    const choice = size === 'full' ? halfCoercive(SIGNORINI, spaces) : BARBOSA_HUGHES;
    const own = await solved(SIGNORINI, choice, spaces);
    return {
      ...errorsAgainst(SIGNORINI, own),
      offset: Math.abs(closesAt(own) - CLOSES_AT) / spaces.h,
      defect: complementarity(own),
    };
  },
  checks: (rows, size) => [
    ...orders(rows, ENERGY),
    ...multiplierOrders(rows, size),
    atMost(
      'largest error of the start of contact, in cells',
      Math.max(...column(rows, 'offset')),
      2,
    ),
    atMost('largest defect of complementarity', Math.max(...column(rows, 'defect')), 1e-10),
  ],
  plots: (rows) => convergencePlots('Barbosa–Hughes multipliers, exact solution', rows),
});
