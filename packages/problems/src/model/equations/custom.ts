// The equation `custom`, whose fields and integrands the file itself gives.

import {
  cellMeans,
  type Data,
  type Formula,
  partition,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { ghostPenalty, key } from '@cutfem/forms';
import type { Domain, Measure } from '@cutfem/meshes';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import { type CellSetName, cellSet, ON, readCellSet } from '../cell-sets.js';
import { cracksOf } from '../cracks.js';
import { INTERFACE } from '../divider.js';
import { type CustomField, FIELDS, readFields, spaceOf } from './custom-fields.js';
import type { EquationReader, Reading } from './equation.js';
import { readExact } from './exact.js';
import { readConditionals, WHERE } from './parts.js';

/** The measures that a form may name, each with its description for the schema. */
const MEASURES: Readonly<Record<string, readonly [string, (domain: Domain) => Measure]>> = {
  interior: ['The domain', (domain) => domain.interior],
  boundary: ['Its boundary, with the outward normal n', (domain) => domain.boundary],
  interface: ['The interface, with two sides', (domain) => domain.interface],
  cracks: ['The cracks, with two sides', (domain) => cracksOf(domain).faces],
  domainFaces: [
    'The parts of the faces between two cells that lie in the domain',
    (domain) => domain.interiorFaces,
  ],
  interfaceFaces: [
    'The whole faces between two cells of the interface',
    (domain) => domain.interface.support().interiorFaces,
  ],
  ghostFaces: [
    'The whole faces between two active cells, of which at least one is cut',
    (domain) => domain.ghostFaces,
  ],
  ghostPatches: [
    'The pairs of whole cells beside the ghost faces',
    (domain) => domain.ghostPatches,
  ],
  activeCells: ['The whole cells that meet the domain', (domain) => domain.active.cells],
  cutCells: ['The whole cells that the boundary cuts', (domain) => domain.cutCells.cells],
  uncutCells: ['The cells inside the domain', (domain) => domain.uncutCells.cells],
  interiorFaces: [
    'The whole faces between two active cells',
    (domain) => domain.active.interiorFaces,
  ],
  cutFaces: ['The whole faces between two cut cells', (domain) => domain.cutCells.interiorFaces],
  uncutFaces: [
    'The whole faces between two uncut cells',
    (domain) => domain.uncutCells.interiorFaces,
  ],
  activeBoundary: [
    'The whole faces round the active cells',
    (domain) => domain.active.boundaryFaces,
  ],
  uncutBoundary: [
    'The whole faces round the uncut cells',
    (domain) => domain.uncutCells.boundaryFaces,
  ],
};

const PART = key.mapping('A part', {
  where: WHERE,
  form: key.text('An integrand', { example: 'u*v' }),
  on: ON,
});
const TERMS = key.either(
  'The terms on one measure',
  key.text('An integrand'),
  key.list('Integrands by part. The first match wins.', PART),
);

const BY_MEASURE = Object.fromEntries(
  Object.entries(MEASURES).map(([name, [summary]]) => [
    name,
    key.reference(summary, 'terms', () => TERMS),
  ]),
);
const FORM = key.mapping(
  'The residual of a custom equation: integrals whose sum vanishes for all test functions',
  BY_MEASURE,
);
const ENERGY = key.mapping(
  'Integrals of the fields alone, whose sum is minimised. Their first variation joins the form.',
  BY_MEASURE,
);

interface Term {
  readonly integrand: Entry;
  readonly where?: Formula;
  readonly on: CellSetName;
}

function readTerms(entry: Entry, reading: Reading): Term[] {
  const terms = entry.isList
    ? readConditionals(entry, PART, reading).map(({ where, keys }) => ({
        integrand: keys.form,
        where,
        on: readCellSet(keys.on),
      }))
    : [{ integrand: entry, on: 'active' as const }];
  for (const { integrand } of terms) {
    integrand.text('an integrand, or a list of { where, form }');
    reading.formulas.parameters.read(integrand);
  }
  return terms;
}

function addTerms(
  form: WeakForm,
  measure: Measure,
  terms: readonly Term[],
  root: Entry,
  add: 'add' | 'addEnergy',
): void {
  const parts = partition(
    measure,
    terms.map(({ where }) => where),
  );
  for (const [index, { integrand, on }] of terms.entries()) {
    const part = parts[index].on(cellSet(measure.domain, on));
    about(integrand, root, () => form[add](part, integrand.text()));
  }
}

function checkDistinct(fields: readonly CustomField[]): void {
  const taken = new Set<string>();
  for (const { name, test, entry } of fields) {
    for (const own of [name, test]) {
      if (taken.has(own)) throw entry.error(`The name "${own}" is given twice.`);
      taken.add(own);
    }
  }
}

export const customEquation: EquationReader = {
  name: 'custom',
  keys: { fields: FIELDS, form: FORM, energy: ENERGY },
  parameters: {},
  crackKeys: {},
  dividers: [],

  read(reading) {
    const { root, parameters } = reading.formulas;
    const declared = reading.file.fields ?? root.missing('fields', '{ u: { test: v } }');
    const { form: residual, energy } = reading.file;
    const written = residual ?? energy ?? root.missing('form', '{ interior: u*v - v }');
    const fields = readFields(declared, reading);
    const names = fields.flatMap(({ name, test }) => [name, test]);
    checkDistinct(fields);
    parameters.reserve(['h', 'hn'], 'the size of a cell');
    parameters.reserve(names, 'a field or a test function');
    const sectionsOf = (section: Entry | undefined, add: 'add' | 'addEnergy') =>
      (Object.values(section?.read(FORM) ?? {}) as Entry[]).map((entry) => ({
        entry,
        add,
        terms: readTerms(entry, reading),
      }));
    const sections = [...sectionsOf(residual, 'add'), ...sectionsOf(energy, 'addEnergy')];
    const { jump, source } = reading.file.interface?.read(INTERFACE) ?? {};
    const given = jump ?? source;
    if (given) throw given.error('A custom equation has its interface terms under "form".');
    if (sections.length === 0) written.missing('interior', 'u*v - v');

    /**
     * The values `degree` and `thickness`, which any integrand may use unless the file defines
     * those names itself.
     */
    const predefined = (domain: Domain): Data => {
      const all = {
        degree: Math.max(...fields.map(({ degree }) => degree)),
        thickness: domain.thickness,
      };
      const isFree = (name: string): boolean =>
        !names.includes(name) && !parameters.entries.has(name);
      return Object.fromEntries(Object.entries(all).filter(([name]) => isFree(name)));
    };

    function build(domain: Domain): WeakForm {
      const spaces = fields.map((field) => [
        field.name,
        {
          test: field.test,
          bounds: field.bounds,
          space: about(field.entry, root, () => spaceOf(domain, field, reading)),
        },
      ]);
      const data = { ...predefined(domain), ...parameters.data };
      const form = about(declared, root, () =>
        weakForm({ fields: Object.fromEntries(spaces), data }),
      );
      for (const { entry, terms, add } of sections)
        about(entry, root, () => addTerms(form, MEASURES[entry.key][1](domain), terms, root, add));
      for (const { name, entry, ghostPenalty: options } of fields) {
        if (!options) continue;
        about(entry, root, () => {
          const weight = cellMeans(domain, options.weight ?? 1);
          form.add(ghostPenalty(name, { ...options, weight }));
        });
      }
      return form;
    }

    return {
      names: ['degree', 'thickness'],
      ownNames: names,
      spaces: fields.filter(
        ({ global, on, trace }) => !global && !trace && !['cut', 'band', 'interface'].includes(on),
      ),
      onInterface: fields.filter(({ on }) => on === 'interface').map(({ name }) => name),
      exact: readExact(
        reading,
        fields.map(({ name }) => name),
      ),
      initial: Object.fromEntries(
        fields.flatMap(({ name, initial }) => (initial === undefined ? [] : [[name, initial]])),
      ),
      form: build,
      quantities: predefined,
    };
  },
};
