import { expect, test } from 'vitest';
import { kernelsOn } from '../src/arena.js';
import { joinTeam, lead } from '../src/parallel/team.js';

test('a thread lets go of its leader’s memories before it collects garbage', () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const bound = kernelsOn({ id: 0, memory });
  expect(kernelsOn({ id: 0, memory })).toBe(bound);
  const messages = [{ kind: 'collect' }, { kind: 'result', failed: false }];
  let atCollection = bound;
  joinTeam({
    size: 2,
    sent: Int32Array.of(messages.length),
    receive: () => messages.shift(),
    collect() {
      atCollection = kernelsOn({ id: 0, memory });
    },
  });
  lead(() => undefined);
  joinTeam(undefined);
  expect(atCollection).not.toBe(bound);
});
