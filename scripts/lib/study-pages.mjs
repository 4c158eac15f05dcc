// Writes the studies' results into the manual: docs/studies.md, and the marked blocks of docs/methods/*.md.
//
//   <!-- study ID [TEXT] -->  …  <!-- end -->    a study's plots and checks, or the checks with TEXT
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownTable, plotSvg } from '../../packages/reports/dist/index.js';
import { root, writeAtomically } from './workspace.mjs';

const PAGES = join(root, 'docs/methods');
const STATUS = join(root, 'docs/studies.md');
const STUDY_BLOCK = /(<!-- study (\S+)(?: (.+?))? -->)[\s\S]*?<!-- end -->/g;
const MOST_PLOTS = 2;
const MOST_ROWS = 40;

export const groupOf = ({ id }) => id.split('/')[0];

function checkTable(checks) {
  return markdownTable(
    checks.map(({ name, expected, measured, passed }) => ({
      Check: name,
      Expected: expected,
      Measured: String(typeof measured === 'number' ? Number(measured.toPrecision(3)) : measured),
      Result: passed ? 'passed' : 'FAILED',
    })),
  );
}

function studyBlock({ id, title, plots, checks, rows }, text) {
  const pictures = plots.slice(0, MOST_PLOTS).map((plot, k) => {
    const name = `plots/${id.replace('/', '-')}-${k + 1}.svg`;
    writeAtomically(join(PAGES, name), plotSvg(plot));
    return `![${plot.title}](${name})`;
  });
  const own = checks.filter(({ name }) => name.includes(text ?? ''));
  const parts = [`**${title}** (\`cutfem study ${id}\`)`, pictures.join('\n'), checkTable(own)];
  if (!text && rows.length <= MOST_ROWS)
    parts.push(
      `<details><summary>The measurements</summary>\n\n${markdownTable(rows)}\n\n</details>`,
    );
  return parts.filter(Boolean).join('\n\n');
}

function statusSection(group, results) {
  const table = markdownTable(
    results.map(({ id, title, passed, checks, deviations }) => ({
      Study: id,
      Shows: title,
      Checks: checks.length,
      Status: (passed ? 'passed' : 'FAILED') + (deviations.length > 0 ? ', with a deviation' : ''),
    })),
  );
  // Studies may share a deviation.
  const byText = new Map(
    results.flatMap(({ deviations }) => deviations.map((own) => [JSON.stringify(own), own])),
  );
  const deviations = [...byText].map(([text, { claim, measured, evidence }]) => {
    const ids = results
      .filter((result) => result.deviations.some((own) => JSON.stringify(own) === text))
      .map(({ id }) => `\`${id}\``);
    return `**Deviation in ${ids.join(', ')}**\n\n- Claim: ${claim}\n- Measured: ${measured}\n- Evidence: ${evidence}`;
  });
  return `${[`### ${group}`, table, ...deviations].join('\n\n')}\n\n`;
}

/** The page's own text comes first. A group that was not run keeps its section. */
export function writeStatus(groups, results) {
  const [preface, ...old] = readFileSync(STATUS, 'utf8').split(/^(?=### )/m);
  const sections = groups.map((group) => {
    const own = results.filter((result) => groupOf(result) === group);
    if (own.length > 0) return statusSection(group, own);
    return `${(old.find((section) => section.startsWith(`### ${group}\n`)) ?? '').trimEnd()}\n\n`;
  });
  const page = [preface.trimEnd(), '\n\n', ...sections].join('');
  writeAtomically(STATUS, `${page.trimEnd()}\n`);
}

export function writeMethodPages(results) {
  for (const name of readdirSync(PAGES).filter((file) => file.endsWith('.md'))) {
    const page = readFileSync(join(PAGES, name), 'utf8');
    const filled = page.replace(STUDY_BLOCK, (block, start, id, text) => {
      const result = results.find((own) => own.id === id);
      return result ? `${start}\n\n${studyBlock(result, text)}\n\n<!-- end -->` : block;
    });
    if (filled !== page) writeAtomically(join(PAGES, name), filled);
  }
}
