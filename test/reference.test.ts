import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { exportsOf } from '../scripts/lib/declarations.mjs';
import { reference } from '../scripts/lib/reference.mjs';

const LAYER = `
/** The σ of a {@link Box},
 * on two lines. */
export declare function size(box: Box): number;
export declare function bare(): void;
/** A box. */
export declare class Box {
  /** Its sides. */
  readonly sides: readonly number[];
  /** @internal */
  readonly cache: number;
  private secret;
  get volume(): number;
}`;

test('the reference has the public comments once, and lists those that are missing', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-reference-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sources = { cutfem: "export { size } from './layer.js';", 'cutfem/layer': LAYER };
  const fileOf = (specifier) => join(folder, `${specifier.split('/').at(-1)}.d.ts`);
  for (const [specifier, code] of Object.entries(sources)) writeFileSync(fileOf(specifier), code);
  const { pages, bareExports, bareMembers } = reference(
    Object.keys(sources).map((specifier) => ({ specifier, exports: exportsOf(fileOf(specifier)) })),
  );
  expect(bareExports).toEqual(['cutfem/layer bare']);
  expect(bareMembers).toEqual(['cutfem/layer Box.volume']);
  expect(pages.get('cutfem.md')).toContain('[size](layer.md#function-size)');
  expect(pages.get('cutfem.md')).not.toContain('## ');
  const page = pages.get('layer.md');
  expect(page).toContain('The σ of a `Box`, on two lines.\n\nSee [Box](#class-box).');
  expect(page).toContain('- `sides: readonly number[]`  \n  Its sides.');
  expect(page).not.toMatch(/cache|secret/);
});
