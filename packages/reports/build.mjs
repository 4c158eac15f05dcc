// Joins the viewer into one script, which each report holds beside its style sheet.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { browserScript } from '../../scripts/lib/browser-script.mjs';

const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));

const { code, licences } = await browserScript(pathTo('src/viewer/in-report.ts'));
const script = `/*\n${licences.replaceAll('*/', '* /')}*/\n${code}`;
if (/<\/script|<!--/i.test(script)) throw new Error('The viewer cannot stand in a script element.');
const style = readFileSync(pathTo('src/report/report.css'), 'utf8');

mkdirSync(pathTo('src/generated'), { recursive: true });
writeFileSync(
  pathTo('src/generated/assets.ts'),
  `export const VIEWER_SCRIPT: string = ${JSON.stringify(script)};
export const STYLE: string = ${JSON.stringify(style)};
`,
);
