import { runStudy, selectStudies, studies } from '@cutfem/studies';
import { expect, test } from 'vitest';

/** Makes a test of each study whose id is `group/…`. A group without studies is an error. */
export function testStudies(group) {
  for (const study of selectStudies(studies, [`${group}/`])) {
    test(`${study.id} passes at its quick size`, async () => {
      const { checks, passed } = await runStudy(study, { quick: true });
      expect(checks.filter((check) => !check.passed)).toEqual([]);
      expect(passed).toBe(true);
    });
  }
}
