import {
  cellMeans,
  type Data,
  type Formula,
  partition,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { ghostPenalty } from '@cutfem/forms';
import type { Domain, Measure } from '@cutfem/meshes';
import type { Entry } from '../../file/entry.js';
import { about } from '../../file/locate.js';
import { type CellSetName, cellSet, readCellSet } from '../cell-sets.js';
import { cracksOf } from '../cracks.js';
import { type CustomField, readFields, spaceOf } from './custom-fields.js';
import type { Equation, Reading } from './equation.js';
import { readExact } from './exact.js';
import { readParts } from './parts.js';

const MEASURES = {
  interior: (domain) => domain.interior,
  boundary: (domain) => domain.boundary,
  interface: (domain) => domain.interface,
  cracks: (domain) => cracksOf(domain).faces,
  interfaceFaces: (domain) => domain.interface.support().interiorFaces,
  ghostFaces: (domain) => domain.ghostFaces,
  ghostPatches: (domain) => domain.ghostPatches,
  activeCells: (domain) => domain.active.cells,
  cutCells: (domain) => domain.cutCells.cells,
  uncutCells: (domain) => domain.uncutCells.cells,
  interiorFaces: (domain) => domain.active.interiorFaces,
  cutFaces: (domain) => domain.cutCells.interiorFaces,
  uncutFaces: (domain) => domain.uncutCells.interiorFaces,
  activeBoundary: (domain) => domain.active.boundaryFaces,
  uncutBoundary: (domain) => domain.uncutCells.boundaryFaces,
} satisfies Record<string, (domain: Domain) => Measure>;

export type MeasureName = keyof typeof MEASURES;

interface Term {
  readonly integrand: Entry;
  readonly where?: Formula;
  readonly on: CellSetName;
}

function readTerms(entry: Entry, reading: Reading): Term[] {
  const terms = entry.isList
    ? readParts(entry, ['form', 'on'], reading).map(({ entry: part, where, keys }) => ({
        integrand: keys.form ?? part.missing('form', 'u*v'),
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

function addTerms(form: WeakForm, measure: Measure, terms: readonly Term[], root: Entry): void {
  const parts = partition(
    measure,
    terms.map(({ where }) => where),
  );
  for (const [index, { integrand, on }] of terms.entries()) {
    const part = parts[index].on(cellSet(measure.domain, on));
    about(integrand, root, () => form.add(part, integrand.text()));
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

export const customEquation: Equation = {
  name: 'custom',
  keys: ['fields', 'form', 'cracks'],
  parameters: [],

  read(reading) {
    const { root, parameters } = reading.formulas;
    const declared = reading.file.fields ?? root.missing('fields', '{ u: { test: v } }');
    const written = reading.file.form ?? root.missing('form', '{ interior: u*v - v }');
    const fields = readFields(declared, reading);
    const names = fields.flatMap(({ name, test }) => [name, test]);
    checkDistinct(fields);
    parameters.reserve(['h', 'hn'], 'the size of a cell');
    parameters.reserve(names, 'a field or a test function');
    const measures = written.keys(Object.keys(MEASURES)) as Record<string, Entry>;
    const sections = Object.values(measures).map((entry) => ({
      entry,
      terms: readTerms(entry, reading),
    }));
    const { jump, source } = reading.file.interface?.keys(['levelSet', 'jump', 'source']) ?? {};
    const given = jump ?? source;
    if (given) throw given.error('A custom equation has its interface terms under "form".');
    if (sections.length === 0) written.missing('interior', 'u*v - v');

    /** The names that a form gets for free, unless the file has taken them. */
    const helpers = (domain: Domain): Data => {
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
      const data = { ...helpers(domain), ...parameters.data };
      const form = about(declared, root, () =>
        weakForm({ fields: Object.fromEntries(spaces), data }),
      );
      for (const { entry, terms } of sections)
        about(entry, root, () =>
          addTerms(form, MEASURES[entry.key as MeasureName](domain), terms, root),
        );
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
        ({ global, on, trace }) => !global && !trace && on !== 'cut' && on !== 'interface',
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
      quantities: helpers,
    };
  },
};
