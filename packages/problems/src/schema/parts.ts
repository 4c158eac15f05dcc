// The pieces that the schema is written in.

/** A JSON Schema, of draft 7. */
export type Schema = Readonly<Record<string, unknown>>;

const ref = (name: string, description: string): Schema => ({
  description,
  allOf: [{ $ref: `#/definitions/${name}` }],
});

/** Since any number may be a formula, one type serves numbers, vectors and matrices. */
export const VALUE: Schema = {
  type: ['number', 'string', 'array'],
  items: { $ref: '#/definitions/value' },
};

export const value = (description: string): Schema => ref('value', description);
export const shape = (description: string): Schema => ref('shape', description);
export const loops = (description: string): Schema => ref('loops', description);
export const formula = (description: string): Schema => ({
  description,
  type: ['number', 'string'],
});
export const text = (description: string): Schema => ({ description, type: 'string' });
export const flag = (description: string): Schema => ({ description, type: 'boolean' });
export const choice = (description: string, words: readonly string[]): Schema => ({
  description,
  enum: words,
});
export const list = (description: string, items: Schema): Schema => ({
  description,
  type: 'array',
  items,
});
export const either = (description: string, ...anyOf: Schema[]): Schema => ({ description, anyOf });

export function mapping(
  description: string,
  properties: Readonly<Record<string, Schema>>,
  required: readonly string[] = [],
): Schema {
  return {
    description,
    type: 'object',
    properties,
    additionalProperties: false,
    ...(required.length > 0 && { required }),
  };
}

/** A mapping whose keys the user chooses. */
export function named(
  description: string,
  each: Schema,
  properties: Readonly<Record<string, Schema>> = {},
): Schema {
  return { description, type: 'object', properties, additionalProperties: each };
}
