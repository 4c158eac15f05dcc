// Chapter 5. The values for the thesis's load are from a fitted Q2 solution on half of the square.

import { integrate } from '@cutfem/assembly';
import { crackQuantities, stressIntensity } from '@cutfem/forms';
import { atLeast, atMost, within } from '../checks.js';
import { unlessSingular } from '../measurements.js';
import { column } from '../rows.js';
import { defineStudy } from '../runner.js';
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
  openingAndWork,
  sticksAt,
  trescaErrors,
} from './measurements.js';
import {
  FRICTION,
  PAIRS,
  PLAIN,
  PROJECTION,
  SLIDING_TIP,
  solved,
  TIP,
  TRESCA,
  TRESCA_ZONES,
  thesisLoad,
  WEAK_PAIRS,
} from './problems.js';

const CELLS = { quick: [6, 23], full: [9, 18, 33, 62] };
const ORDERS = { P1: { l2: 1.5, h1: 0.85 }, P2: { l2: 2, h1: 1.3 } };

const quadratic = (cells: number) => [{ pair: 'P2/P1' as const, cells }];

export const printedLoad = defineStudy({
  id: 'xfem-friction/printed-load',
  title: 'The load as it is printed brings neither contact nor slip',
  cases: (size) => quadratic(size === 'quick' ? 16 : 32),
  async measure(spaces) {
    const own = await solved(thesisLoad(0.4, FRICTION), PROJECTION, spaces);
    const [names] = crackQuantities({ ...own.solution, u: own.solution.u }, own.options);
    const meanOf = (value: string): number => integrate(own.faces, value, names) / TIP;
    return {
      pressure: meanOf('abs(contactPressure)'),
      shear: meanOf('norm(shear)'),
      slip: meanOf('norm(slip)'),
      ...openingAndWork(own, 0.4),
    };
  },
  checks: ([{ pressure, shear, slip, opening, work }]) => [
    atMost('mean contact pressure', pressure, 1e-10),
    // By symmetry both vanish, and the mesh is not symmetric.
    atMost('mean shear, over the bound', shear / FRICTION, 0.05),
    atMost('mean slip, over the opening', slip / opening, 1e-3),
    within('opening at the mouth', opening, 1.841, { relative: 0.01 }),
    within('work of the load', work, 0.2278, { relative: 0.01 }),
  ],
  deviations: [
    {
      claim: 'Under the printed load the crack has open, closed, slipping and sticking zones.',
      measured:
        'It is open throughout and does not slip. The other studies use an exact solution with all four zones, so the orders of the thesis are only guides.',
      evidence:
        'The load is symmetric about the crack, which rules out shear and slip. A fitted Q2 solution has the same opening and work.',
    },
  ],
});

export const referenceSolution = defineStudy({
  id: 'xfem-friction/reference-solution',
  title: 'A crack that opens, closes, slips and sticks, with P2/P1',
  cases: (size) => quadratic(size === 'quick' ? 22 : 62),
  async measure(spaces) {
    const own = await solved(TRESCA, PROJECTION, spaces);
    const zones = { closes: closesAt(own), sticks: sticksAt(own) };
    const [normal, shear] = ['normal0', 'shear0'].map((name) => alongCrack(own, name));
    const rows = ALONG.map((x, k) => ({ x, normal: normal[k], shear: shear[k], ...zones }));
    return rows.filter((_, k) => k % 10 === 9);
  },
  checks(rows) {
    const { cells, closes, sticks, normal, shear } = rows[rows.length - 1];
    const twoCells = { absolute: 2 / cells };
    const ahead = (start: number): number => -0.2 * Math.sqrt(TIP - start);
    // The jump vanishes at the tip, so a multiplier there is near its mean over the last patch.
    const atTip = (start: number) => ({ absolute: ahead(start + 2 / cells) - ahead(start) });
    const open = rows.filter(({ x }) => x < closes);
    return [
      within('start of contact', closes, TRESCA_ZONES.closes, twoCells),
      within('start of sticking', sticks, TRESCA_ZONES.sticks, twoCells),
      within(
        'normal stress at the tip',
        normal,
        ahead(TRESCA_ZONES.closes),
        atTip(TRESCA_ZONES.closes),
      ),
      within(
        'shear at the tip',
        shear,
        FRICTION + ahead(TRESCA_ZONES.sticks),
        atTip(TRESCA_ZONES.sticks),
      ),
      atLeast('least shear where it is open', Math.min(...column(open, 'shear')), FRICTION - 1e-10),
    ];
  },
  plots: (rows) => [profilePlot('The tractions on the crack', rows, ['normal', 'shear'])],
});

export const convergencePlain = defineStudy({
  id: 'xfem-friction/convergence-plain',
  title: 'Tresca friction by plain multipliers, on an exact solution',
  cases: (size) => plainRefinements(size, { ...CELLS, full: MANY_MESHES }),
  async measure(spaces) {
    const errors = (choice = PLAIN) => trescaErrors(choice, spaces);
    const stabilised = spaces.pair === 'P1/P0' ? await errors(PROJECTION) : undefined;
    return { ...(await unlessSingular(errors)), stabilised: stabilised?.lambda };
  },
  checks: (rows) => [
    ...orders(
      rows.filter(({ pair }) => pair !== 'P1/P1'),
      ORDERS,
    ),
    isSingular(rows, 'P1/P1'),
    isNoisy(rows, 'P1/P0'),
  ],
  plots: (rows) => convergencePlots('Plain multipliers with friction', rows),
  deviations: [
    {
      claim: 'With friction, plain P1/P1 can be solved, and its multiplier has order 0.3.',
      measured: 'Its system is singular, as the thesis reports for the same pair without friction.',
      evidence:
        'Round the tip the hats on the crack outnumber the jumps of the displacement. With a bubble, or with any positive gamma, the same code solves it.',
    },
  ],
});

export const convergenceStabilised = defineStudy({
  id: 'xfem-friction/convergence-stabilised',
  title: 'Tresca friction with local projection on an exact solution, for all pairs and cones',
  cases: (size) => refinements([...PAIRS, ...WEAK_PAIRS], size, { ...CELLS, finest: 125 }),
  measure: (spaces) => trescaErrors(PROJECTION, spaces),
  checks: (rows, size) => [...orders(rows, ORDERS), ...multiplierOrders(rows, size)],
  plots: (rows) => convergencePlots('Local projection with friction', rows),
});

export const slidingTip = defineStudy({
  id: 'xfem-friction/sliding-tip',
  title: 'A closed crack that slides up to its tip, with P2/P1',
  cases: (size) => quadratic(size === 'quick' ? 16 : 62),
  async measure(spaces) {
    const { domain, faces, solution, options } = await solved(SLIDING_TIP, PROJECTION, spaces);
    const { u, normal0, shear0 } = solution;
    const distance = (name: string, value: number): number =>
      Math.sqrt(integrate(faces, `(minus(${name})/(${value}) - 1)^2`, { normal0, shear0 }) / TIP);
    const [{ kI, kII }] = stressIntensity(domain, { ...solution, u }, options)[0].tips;
    return { normal: distance('normal0', -0.1), shear: distance('shear0', FRICTION), kI, kII };
  },
  checks: ([{ normal, shear, kI, kII }]) => [
    atMost('relative error of the normal stress', normal, 0.02),
    atMost('relative error of the shear', shear, 1e-10),
    within('KI', kI, 0, { absolute: 0.002 }),
    within('KII', kII, 0.1, { relative: 0.02 }),
  ],
});
