import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { reference } from '../tooling/docs/reference.mjs';

/** The first source is the root's, and each that is not `private` is an import path. */
function referenceOf(sources) {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-reference-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const entries = Object.entries(sources).map(([specifier, code]) => {
    const declarations = join(folder, `${specifier.split('/').at(-1)}.d.ts`);
    writeFileSync(declarations, code);
    return { specifier, declarations };
  });
  return reference(entries.filter(({ specifier }) => specifier !== 'private'));
}

const LAYER = `
/** The σ of a {@link Box}. */
export declare function size(box: Box): number;
export declare function bare(): void;
/** A box. */
export declare class Box {
  /** From its sides. */
  constructor(sides: number[]);
  /** Its sides. */
  readonly sides: readonly number[];
  /** @internal */
  readonly cache: number;
  private secret;
  get volume(): number;
  grow(): void;
}`;

test('the reference has the public comments once, and lists those that are missing', async () => {
  const { pages, uncommented } = await referenceOf({
    cutfem: "export { size } from './layer.js';",
    'cutfem/layer': LAYER,
  });
  expect(uncommented.sort()).toEqual(
    ['Box.grow', 'Box.volume', 'bare'].map((name) => `cutfem/layer ${name}`),
  );
  expect(pages.get('cutfem.md')).toContain('[size](layer.md#function-size)');
  expect(pages.get('cutfem.md')).not.toContain('The σ');
  const page = pages.get('layer.md');
  expect(page).toContain('# cutfem/layer\n');
  expect(page).toContain('The σ of a [Box](#class-box).');
  expect(page).toContain('`sides` | readonly `number`[] | Its sides.');
  expect(page).not.toMatch(/cache|secret/);
});

test('the list of exports follows every form of export', async () => {
  const { names } = await referenceOf({
    cutfem: `import { f } from './private.js'; declare const c: 1; export { f as g, c };
      export { type A, I as J } from './private.js'; export * from './layer.js';`,
    'cutfem/layer': 'declare const no: 1; export declare const b: 1; export type b = 1; export {};',
    private: 'export declare class A {} export declare function f(): void; export interface I {}',
  });
  expect(names).toEqual([
    ...['A type', 'J type', 'b const', 'b type', 'c const', 'g function'].map((s) => `cutfem ${s}`),
    'cutfem/layer b const',
    'cutfem/layer b type',
  ]);
});
