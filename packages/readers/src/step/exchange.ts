// What is read straight from the text of a STEP file (ISO 10303-21): whether it is whole, its unit
// of length, and the names of its faces. Open CASCADE reads the geometry.

import { InputError } from '@cutfem/expressions';

const MAX_NESTING = 64;
const MAX_FACES = 20_000;

export interface Unit {
  readonly name: string;
  readonly millimetres: number;
}

export interface Exchange {
  readonly unit: Unit | undefined;
  /** By the number of the face's entity. */
  readonly faceNames: ReadonlyMap<number, string>;
  readonly solidCount: number;
  readonly hasExternalParts: boolean;
  /** The same statements without comments, as Open CASCADE takes them. */
  readonly text: string;
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Each statement without its semicolon, its comments and the spaces outside its strings. */
function* statementsOf(text: string): Generator<string> {
  const fault = (offset: number, cause: string): InputError =>
    new InputError(`Line ${lineAt(text, offset)}: ${cause}`);
  const marks = /['();]|\/\*/g;
  let [statement, from, depth] = ['', 0, 0];
  for (let found = marks.exec(text); found; found = marks.exec(text)) {
    const { 0: mark, index } = found;
    if (mark === '(' || mark === ')') {
      depth += mark === '(' ? 1 : -1;
      if (depth > MAX_NESTING)
        throw fault(index, `Lists are nested more than ${MAX_NESTING} deep.`);
      continue;
    }
    // Fortran writes its exponents with a D.
    statement += text
      .slice(from, index)
      .replace(/\s+/g, '')
      .toUpperCase()
      .replace(/(\.\d*)D(?=[-+]?\d)/g, '$1E');
    if (mark === ';') {
      if (depth !== 0) throw fault(index, 'The brackets of this statement do not match.');
      yield statement;
      [statement, from] = ['', index + 1];
      continue;
    }
    const closing = mark === "'" ? "'" : '*/';
    const end = text.indexOf(closing, index + mark.length);
    if (end < 0)
      throw fault(
        index,
        `A ${mark === "'" ? 'string' : 'comment'} is never closed. The file may be cut short.`,
      );
    from = marks.lastIndex = end + closing.length;
    if (mark === "'") statement += text.slice(index, from).replaceAll('\n', '');
  }
}

const PREFIXES: Readonly<Record<string, Unit>> = {
  $: { name: 'm', millimetres: 1e3 },
  '.KILO.': { name: 'km', millimetres: 1e6 },
  '.DECI.': { name: 'dm', millimetres: 100 },
  '.CENTI.': { name: 'cm', millimetres: 10 },
  '.MILLI.': { name: 'mm', millimetres: 1 },
  '.MICRO.': { name: 'µm', millimetres: 1e-3 },
  '.NANO.': { name: 'nm', millimetres: 1e-6 },
};

/** A unit of length is metric, or a multiple of another. */
function unitOf(id: string, entities: ReadonlyMap<string, string>, depth = 0): Unit | undefined {
  const entity = entities.get(id) ?? '';
  const metric = /SI_UNIT\((?:\*,)?([^,]*),\.METRE\.\)/.exec(entity);
  if (metric) return Object.hasOwn(PREFIXES, metric[1]) ? PREFIXES[metric[1]] : undefined;
  const [, name, factor] = /CONVERSION_BASED_UNIT\('([^']*)',(#\d+)\)/.exec(entity) ?? [];
  const [, value, base] =
    /MEASURE_WITH_UNIT\((?:\w+\()?([-+\d.E]+)\)?,(#\d+)\)/.exec(entities.get(factor) ?? '') ?? [];
  const unit = base && depth < 4 ? unitOf(base, entities, depth + 1) : undefined;
  const millimetres = Number(value) * (unit?.millimetres ?? Number.NaN);
  if (!(millimetres > 0 && Number.isFinite(millimetres))) return undefined;
  const known = Object.values(PREFIXES).find((own) => own.millimetres === millimetres);
  return known ?? { name: name.toLowerCase(), millimetres };
}

/** The unit of the first representation that has solids or surfaces. Others may have their own. */
function lengthUnitOf(entities: ReadonlyMap<string, string>): Unit | undefined {
  const contextsOf = (pattern: RegExp): string[] =>
    [...entities.values()]
      .filter((own) => pattern.test(own))
      .flatMap((own) => /(#\d+)\)$/.exec(own)?.[1] ?? []);
  const contexts = [
    ...contextsOf(/^\w*(BREP|SURFACE)_SHAPE_REPRESENTATION\(/),
    ...contextsOf(/^\w*SHAPE_REPRESENTATION\(/),
  ];
  for (const context of contexts) {
    const list =
      /GLOBAL_UNIT_ASSIGNED_CONTEXT\(\(([^)]*)\)/.exec(entities.get(context) ?? '')?.[1] ?? '';
    const [unit] = list.split(',').flatMap((id) => unitOf(id, entities) ?? []);
    if (unit) return unit;
  }
  return undefined;
}

/** With the escapes that stand for characters beyond ASCII resolved. */
function unescaped(label: string): string {
  const decode = (digits: string): string => String.fromCharCode(Number.parseInt(digits, 16));
  return label
    .replace(/\\X2\\((?:[\dA-F]{4})+)\\X0\\/g, (_, run: string) => run.replace(/.{4}/g, decode))
    .replace(/\\X\\([\dA-F]{2})/g, (_, digits: string) => decode(digits))
    .replace(/\\S\\(.)/g, (_, base: string) => String.fromCharCode(base.charCodeAt(0) + 128));
}

export function readExchange(text: string): Exchange {
  if (!/ISO-10303-21\s*;/i.test(text.slice(0, 4096)))
    throw new InputError('This is not a STEP file, which begins with "ISO-10303-21;".');
  const statements: string[] = [];
  const entities = new Map<string, string>();
  for (const statement of statementsOf(text)) {
    statements.push(statement);
    if (statement === 'END-ISO-10303-21') break;
    const equals = statement.indexOf('=');
    if (statement[0] === '#') entities.set(statement.slice(0, equals), statement.slice(equals + 1));
  }
  if (statements.at(-1) !== 'END-ISO-10303-21')
    throw new InputError('The file is cut short: it does not end with "END-ISO-10303-21;".');

  const faceNames = new Map<number, string>();
  let [faces, solidCount, hasExternalParts] = [0, 0, false];
  for (const [id, entity] of entities) {
    if (/^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\(/.test(entity)) solidCount++;
    hasExternalParts ||= entity.startsWith('DOCUMENT_FILE(');
    if (!/^(ADVANCED_FACE|FACE_SURFACE)\(/.test(entity)) continue;
    if (++faces > MAX_FACES)
      throw new InputError(`The file has more than ${MAX_FACES} faces, which is the limit.`);
    const label = unescaped(/^\w+\('([^']*)'/.exec(entity)?.[1] ?? '').trim();
    if (label && label.toUpperCase() !== 'NONE') faceNames.set(Number(id.slice(1)), label);
  }
  checkReferences(entities);
  return {
    unit: lengthUnitOf(entities),
    faceNames,
    solidCount,
    hasExternalParts,
    text: `${statements.join(';\n')};\n`,
  };
}

/** Open CASCADE would leave out what refers to a missing entity, and go on. */
function checkReferences(entities: ReadonlyMap<string, string>): void {
  const isOfShape =
    /^(\w*(FACE|BOUND|LOOP|EDGE|CURVE|SHELL|BREP|VERTEX_POINT|PLACEMENT_3D)\w*|PLANE|LINE|CIRCLE|ELLIPSE|VECTOR)\(/;
  for (const [id, entity] of entities) {
    if (
      !isOfShape.test(entity) ||
      /STYLE|FONT|ANNOTATION|TESSELLATED/.test(entity.slice(0, entity.indexOf('(')))
    )
      continue;
    const missing = entity
      .replace(/'[^']*'/g, '')
      .match(/#\d+/g)
      ?.find((other) => !entities.has(other));
    if (missing)
      throw new InputError(`The entity ${id} refers to ${missing}, which the file does not have.`);
  }
}
