// Lists the built package's public API in docs/public-api.txt. With --check, compares it instead.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exportsOf } from './lib/declarations.mjs';
import { entryPoints, root } from './lib/workspace.mjs';

const LIST = 'docs/public-api.txt';
const HEADER = '# Every export of cutfem: import path, name, kind. Written by scripts/api.mjs.';

function fail(status, ...lines) {
  console.error(lines.join('\n'));
  process.exit(status);
}

const args = process.argv.slice(2);
if (args.some((arg) => arg !== '--check')) fail(2, 'Usage: node scripts/api.mjs [--check]');

const current = entryPoints().flatMap(({ specifier, declarations }) => {
  if (!existsSync(declarations)) fail(2, `${specifier} is not built. Run "npm run build" first.`);
  const lines = exportsOf(declarations).map(({ name, kind }) => `${specifier} ${name} ${kind}`);
  return [...new Set(lines)].sort();
});

const file = join(root, LIST);
if (args.includes('--check')) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const listed = text.split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('#'));
  const changes = [
    ...listed.filter((line) => !current.includes(line)).map((line) => `  removed: ${line}`),
    ...current.filter((line) => !listed.includes(line)).map((line) => `  added:   ${line}`),
  ];
  if (changes.length > 0) {
    fail(
      1,
      `The public API differs from ${LIST}:`,
      ...changes,
      'A released export must stay. To record new ones, run "node scripts/api.mjs".',
    );
  }
  console.log(`The ${current.length} exports match ${LIST}.`);
} else {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.tmp`, `${[HEADER, ...current].join('\n')}\n`);
  renameSync(`${file}.tmp`, file);
  console.log(`Wrote ${current.length} exports to ${LIST}.`);
}
