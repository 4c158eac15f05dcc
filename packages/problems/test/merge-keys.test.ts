import { expect, test } from 'vitest';
import { parseYaml } from '../dist/file/yaml.js';

function entriesOf(map) {
  const text = `a: &a { x: 1, y: 2 }\nb: &b { y: 3, z: 4 }\nc: ${map}`;
  const { content } = parseYaml(text, (line) => `line ${line}`).content.get('c');
  return Object.fromEntries([...content].map(([key, item]) => [key, item.content]));
}

// By YAML 1.1's merge type: a map's own keys win, and then those of the earlier map.
test.each([
  ['{ <<: *a, y: 5 }', { x: '1', y: '5' }],
  ['{ y: 5, <<: *a }', { x: '1', y: '5' }],
  ['{ <<: [*a, *b] }', { x: '1', y: '2', z: '4' }],
  ['\n  <<: *b\n  x: 0', { x: '0', y: '3', z: '4' }],
  ['{ "<<": 1 }', { '<<': '1' }],
])('%j is merged', (map, entries) => expect(entriesOf(map)).toEqual(entries));

test('only maps are merged', () => {
  expect(() => entriesOf('{ <<: 1 }')).toThrow('line 3: "<<" merges a map');
});
