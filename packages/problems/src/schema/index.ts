// The JSON Schema of a problem file, made from the same descriptions of keys that the readers use.
// It has only the usual letter case of each name. The readers accept more spellings, and check far
// more.

import type { Key, Keys } from '@cutfem/forms';
import { Catalogue, type Plugin } from '../model/catalogue.js';
import { fileKeys } from '../model/file-keys.js';

/** A JSON Schema, of draft 7. */
type Schema = Readonly<Record<string, unknown>>;

/** Any number may be a formula, so one type serves numbers, vectors and matrices. */
const VALUE: Schema = {
  type: ['number', 'string', 'array'],
  items: { $ref: '#/definitions/value' },
};

function descriptionOf({ summary, default: given, dim }: Key): string {
  const notes = [dim && `In ${dim}D only.`, given && `Default ${given}.`].filter(Boolean);
  return notes.length > 0 ? [summary.replace(/\.?$/, '.'), ...notes].join(' ') : summary;
}

/** The schema of one key. Any description that it refers to by name is added to `definitions`. */
function schemaOf(own: Key, definitions: Record<string, Schema>): Schema {
  const description = descriptionOf(own);
  const inner = (child: Key): Schema => schemaOf(child, definitions);
  const properties = (keys: Keys): Schema =>
    Object.fromEntries(Object.entries(keys).map(([name, child]) => [name, inner(child)]));
  const reference = (name: string): Schema => ({
    description,
    allOf: [{ $ref: `#/definitions/${name}` }],
  });
  switch (own.kind) {
    case 'value':
      return reference('value');
    case 'number':
      return { description, type: ['number', 'string'] };
    case 'text':
      return { description, type: 'string' };
    case 'flag':
      return { description, type: 'boolean' };
    case 'choice':
      return { description, enum: own.words };
    case 'list':
      return { description, type: 'array', items: inner(own.item) };
    case 'either':
      return { description, anyOf: own.forms.map(inner) };
    case 'named':
      return {
        description,
        type: 'object',
        properties: properties(own.keys),
        additionalProperties: own.each ? inner(own.each) : {},
      };
    case 'mapping': {
      const required = Object.keys(own.keys).filter((name) => own.keys[name].example !== undefined);
      return {
        description,
        type: 'object',
        properties: properties(own.keys),
        additionalProperties: false,
        ...(required.length > 0 && { required }),
      };
    }
    case 'reference':
      if (!definitions[own.name]) {
        // Reserve the name first, since the description may refer to itself.
        definitions[own.name] = {};
        definitions[own.name] = inner(own.target());
      }
      return reference(own.name);
  }
}

/** The JSON Schema of a problem file, from which an editor completes keys and explains them. */
export function problemSchema(plugins: readonly Plugin[] = []): Readonly<Record<string, unknown>> {
  const definitions = { value: VALUE };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'cutfem problem',
    ...schemaOf(fileKeys(new Catalogue(plugins)), definitions),
    definitions,
  };
}
