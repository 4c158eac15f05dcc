// Records the built package's public API: its names in docs/public-api.txt, and its hover text in
// docs/api. With --check it writes nothing, and fails if either is stale or a comment is missing.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { reference } from '../tooling/docs/reference.mjs';
import { entryPoints, filesUnder, root, writeAtomically } from './lib/workspace.mjs';

const LIST = 'docs/public-api.txt';
const PAGES = 'docs/api';
const HEADER = '# Every export of cutfem: import path, name, kind. Written by scripts/api.mjs.';

function fail(status, ...lines) {
  console.error(lines.join('\n'));
  process.exit(status);
}

function read(name) {
  const file = join(root, name);
  return existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : '';
}

/** A heading and its items, or nothing if there are none. */
function listing(heading, items) {
  return items.length > 0 ? [heading, ...items.map((item) => `  ${item}`)] : [];
}

const args = process.argv.slice(2);
if (args.some((arg) => arg !== '--check')) fail(2, 'Usage: node scripts/api.mjs [--check]');

const entries = entryPoints();
for (const { specifier, declarations } of entries)
  if (!existsSync(declarations)) fail(2, `${specifier} is not built. Run "npm run build" first.`);
const { names, pages, uncommented } = await reference(entries);
const files = new Map([...pages].map(([name, text]) => [join(PAGES, name), text]));
files.set(LIST, `${[HEADER, ...names].join('\n')}\n`);
const strays = filesUnder(join(root, PAGES))
  .map((file) => relative(root, file))
  .filter((name) => !files.has(name));
const bare = listing('These exports and members have no comment:', uncommented);

if (args.includes('--check')) {
  const listed = read(LIST).split('\n').slice(1, -1);
  const stale = [...files].filter(([name, text]) => read(name) !== text).map(([name]) => name);
  const faults = [
    ...listing(
      'A released export must stay, but these are gone:',
      listed.filter((line) => !names.includes(line)),
    ),
    ...listing(
      'These exports are new:',
      names.filter((line) => !listed.includes(line)),
    ),
    ...listing('These files are stale. Run "node scripts/api.mjs":', [...stale, ...strays]),
    ...bare,
  ];
  if (faults.length > 0) fail(1, ...faults);
  console.log(`The ${names.length} exports match ${LIST} and ${PAGES}.`);
} else {
  for (const name of strays) rmSync(join(root, name));
  for (const [name, text] of files) writeAtomically(join(root, name), text);
  console.log([`Wrote ${names.length} exports to ${LIST} and ${PAGES}.`, ...bare].join('\n'));
}
