import { ConnectedTeam } from '@cutfem/solvers';
import { expect, test } from 'vitest';

test('a thread lets go of its leader’s memories before it collects garbage', () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const job = () => ({
    kind: 'job',
    name: 'bind',
    data: { id: 0, memory },
    plan: { count: 1 },
    progress: new Int32Array(new SharedArrayBuffer(12)).fill(-1, 2),
  });
  const messages = [job(), job(), { kind: 'collect' }, job(), { kind: 'result', failed: false }];
  const bound = [];
  const team = new ConnectedTeam({
    size: 2,
    sent: Int32Array.of(messages.length),
    receive: () => messages.shift(),
    collect() {},
  });
  const prepare = (handle, kernelsOn) => () => bound.push(kernelsOn(handle));
  team.lead(() => undefined, [{ name: 'bind', prepare }]);
  expect(bound).toHaveLength(3);
  expect(bound[1]).toBe(bound[0]);
  expect(bound[2]).not.toBe(bound[0]);
});
