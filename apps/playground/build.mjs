// Builds the static site. The worker and the examples lie within the page's one script, so that
// nothing is fetched after the page has loaded, even when a cancelled worker is replaced.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_FILE_SIZE } from '@cutfem/problems';
import { studies } from '@cutfem/studies';
import { browserScript } from '../../scripts/lib/browser-script.mjs';
import { readManifest, root, writeAtomically } from '../../scripts/lib/workspace.mjs';

const pathTo = (path) => join(root, 'apps/playground', path);
const read = (path) => readFileSync(path, 'utf8');

const examples = readdirSync(join(root, 'examples'))
  .filter((name) => /\.(yaml|svg|dxf|step|msh)$/.test(name))
  .map((name) => [name, read(join(root, 'examples', name))]);

const worker = await browserScript(pathTo('src/worker/main.ts'), {
  alias: { 'replicad-opencascadejs': pathTo('src/worker/opencascade.ts') },
});
const built = {
  version: readManifest(root).version,
  worker: worker.code,
  examples,
  studies: studies.map(({ id, title }) => ({ id, title })),
  maxProblemSize: MAX_FILE_SIZE,
};
const page = await browserScript(pathTo('src/page/main.ts'), {
  define: { BUILT_JSON: JSON.stringify(JSON.stringify(built)) },
});

const licences = [page, worker].flatMap((own) => own.licences.split(/^(?=## )/m));
const font = read(join(root, 'packages/reports/node_modules/dejavu-fonts-ttf/LICENSE'));
const files = {
  'index.html': read(pathTo('src/index.html')),
  'playground.js': page.code,
  'playground.css': page.style,
  'licences.txt': [
    `## cutfem\n\n${read(join(root, 'LICENSE'))}`,
    ...new Set(licences.map((own) => own.trim())),
    `## DejaVu Sans\n\n${font}`,
  ].join('\n\n'),
};
rmSync(pathTo('dist'), { recursive: true, force: true });
for (const [name, text] of Object.entries(files)) writeAtomically(pathTo(`dist/${name}`), text);
