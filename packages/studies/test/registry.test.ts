import { runStudy, studies } from '@cutfem/studies';
import { expect, test } from 'vitest';

test('registered studies have distinct ids of the form group/name', () => {
  const ids = studies.map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
  expect(ids.filter((id) => !/^[a-z0-9-]+\/[a-z0-9-]+$/.test(id))).toEqual([]);
});

for (const study of studies) {
  test(`${study.id} passes at its quick size`, async () => {
    const { checks, passed } = await runStudy(study, { quick: true });
    expect(checks.filter((check) => !check.passed)).toEqual([]);
    expect(passed).toBe(true);
  });
}
