import { InputError } from '@cutfem/expressions';
import { loopArea, tightBoundsOf } from '@cutfem/geometry';
import { readShape } from '@cutfem/readers';
import fc from 'fast-check';
import { expect } from 'vitest';
import { runs } from '../../../test/sweep.js';

export async function measured(source, name) {
  const file = await readShape(source, name);
  const { loops } = file.shape.outline;
  const area = loops.reduce((sum, loop) => sum + loopArea(loop), 0);
  return { ...file, area, bounds: tightBoundsOf(loops.flat()), notes: file.notes.join('\n') };
}

export const near = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));

export async function refusal(source, name) {
  const error = await readShape(source, name).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const NUMBERS = [
  '0',
  '-1',
  '1e-9',
  '1e-300',
  '1e49',
  '1e999',
  '2',
  '0.5',
  '99999',
  '1,5',
  'NaN',
  '',
];

/** Changes a few words of a good file, which must then give a region or an InputError. */
export async function checkMutations(text, name, seed) {
  const words = text.match(/[\d.]+|[a-z]+|[\s\S]/gi);
  const numbers = [...words.keys()].filter((k) => /\d/.test(words[k]));
  const place = fc.integer({ min: 0, max: words.length - 1 });
  const change = fc.oneof(
    { arbitrary: fc.tuple(fc.constantFrom(...numbers), fc.constantFrom(...NUMBERS)), weight: 5 },
    fc.tuple(
      place,
      place.map((k) => words[k]),
    ),
    fc.tuple(place, fc.constant('')),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(
    fc.array(change, { minLength: 1, maxLength: 4 }),
    async (changes) => {
      const changed = changes.reduce((own, [k, word]) => own.with(k, word), words).join('');
      const result = await measured(changed, name).catch((error) => error);
      if (result instanceof Error && !(result instanceof InputError)) throw result;
      outcomes.add(result instanceof InputError);
      if (!(result instanceof InputError)) expect(result.area).toBeGreaterThan(0);
    },
  );
  await fc.assert(property, { seed, numRuns: runs(100) });
  expect(outcomes.size).toBe(2);
}
