import { CELL_SET_NAMES } from '../model/cell-sets.js';
import type { MeasureName } from '../model/equations/custom.js';
import {
  choice,
  either,
  flag,
  formula,
  list,
  mapping,
  named,
  type Schema,
  text,
  value,
} from './parts.js';

export const WHERE: Schema = text('A condition on x, y, z, the normal n and the names of parts');
export const ON: Schema = choice('A set of cells. Default active.', CELL_SET_NAMES);

const GHOST_KIND = choice('Jumps of derivatives on faces, or of values over patches', [
  'face',
  'patch',
]);

export const FIELDS: Schema = named(
  'The unknowns of a custom equation, by name',
  mapping(
    'A field',
    {
      test: text('The name of its test function'),
      degree: formula('Default space.degree. 0 gives piecewise constants.'),
      components: formula('More than 1 gives a vector'),
      discontinuous: flag('No continuity between cells'),
      on: ON,
      global: flag('One unknown for the whole domain'),
      aggregated: flag('Badly cut cells follow a good one, in place of a ghost penalty'),
      trace: either('It lives on the boundary, as a multiplier does', flag('All of it'), WHERE),
      initial: value("Where Newton's method starts. Default 0."),
      lower: value('A lower bound on its nodal values'),
      upper: value('An upper bound on its nodal values'),
      enrichment: list(
        'Further functions of position, each with one unknown per component',
        formula('A function'),
      ),
      ghostPenalty: either(
        'Adds the ghost penalty for an H¹ form',
        flag('With the defaults'),
        GHOST_KIND,
        mapping('With settings', {
          kind: GHOST_KIND,
          strength: formula('Its factor'),
          weight: value("The equation's stiffness"),
        }),
      ),
    },
    ['test'],
  ),
);

const MEASURES: Readonly<Record<MeasureName, string>> = {
  interior: 'The domain',
  boundary: 'Its boundary, with the outward normal n',
  interface: 'The interface, with two sides',
  cracks: 'The cracks, with two sides',
  interfaceFaces: 'The whole faces between two cells of the interface',
  ghostFaces: 'The whole faces between two active cells, of which at least one is cut',
  ghostPatches: 'The pairs of whole cells beside the ghost faces',
  activeCells: 'The whole cells that meet the domain',
  cutCells: 'The whole cells that the boundary cuts',
  uncutCells: 'The cells inside the domain',
  interiorFaces: 'The whole faces between two active cells',
  cutFaces: 'The whole faces between two cut cells',
  uncutFaces: 'The whole faces between two uncut cells',
  activeBoundary: 'The whole faces round the active cells',
  uncutBoundary: 'The whole faces round the uncut cells',
};

export const TERMS: Schema = {
  anyOf: [
    text('An integrand'),
    list(
      'Integrands by part. The first match wins.',
      mapping('A part', { where: WHERE, form: text('An integrand'), on: ON }, ['form']),
    ),
  ],
};

export const FORM: Schema = mapping(
  'The residual of a custom equation: integrals whose sum vanishes for all test functions',
  Object.fromEntries(
    Object.entries(MEASURES).map(([name, description]) => [
      name,
      { description, allOf: [{ $ref: '#/definitions/terms' }] },
    ]),
  ),
);
