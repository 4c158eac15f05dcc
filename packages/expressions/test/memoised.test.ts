import { expect, test } from 'vitest';
import { memoised } from '../dist/index.js';

/** The arguments for which the function ran. */
function computedAmong(args, options) {
  const computed = [];
  const copy = memoised((text) => {
    computed.push(text);
    return text;
  }, options);
  for (const text of args) copy(text);
  return computed;
}

test('a result is computed once for each key', () => {
  expect(computedAmong(['a', 'b', 'a', 'A'])).toEqual(['a', 'b', 'A']);
  expect(computedAmong(['a', 'A'], { keyOf: (text) => text.toLowerCase() })).toEqual(['a']);
});

test('no more than the capacity is kept', () => {
  const options = { capacity: 4, sizeOf: (text) => text.length };
  expect(computedAmong(['aa', 'bb', 'aa', 'c', 'aa'], options)).toEqual(['aa', 'bb', 'c', 'aa']);
  expect(computedAmong(['a', 'large', 'large', 'a'], options)).toEqual(['a', 'large', 'large']);
});
