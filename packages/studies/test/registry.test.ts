import { existsSync, readFileSync } from 'node:fs';
import { studies } from '@cutfem/studies';
import { expect, test } from 'vitest';

const ids = studies.map(({ id }) => id);

test('registered studies have distinct ids of the form group/name', () => {
  expect(ids).toEqual([...new Set(ids)]);
  expect(ids.filter((id) => !/^[a-z0-9-]+\/[a-z0-9-]+$/.test(id))).toEqual([]);
});

test('every group of studies has a test file that runs it', () => {
  const isRun = (group) => {
    const file = new URL(`${group}.test.ts`, import.meta.url);
    return existsSync(file) && readFileSync(file, 'utf8').includes(`\ntestStudies('${group}');`);
  };
  const groups = new Set(ids.map((id) => id.split('/')[0]));
  expect([...groups].filter((group) => !isRun(group))).toEqual([]);
});
