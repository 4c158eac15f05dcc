// The manual's examples run as written, and its links lead somewhere.
// A `yaml` block is a problem file and a `ts` block a program, unless marked `fragment`.
// In a program, `console.log(…); // → text` must print that text.

import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { transformWithOxc } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseYaml } from '../packages/problems/dist/file/yaml.js';
import { filesUnder, root } from '../scripts/lib/workspace.mjs';
import { ENGINE_FLAGS } from './engine.js';

const FENCE = /^([ \t]*)(`{3,})([^`\n]*)\n([\s\S]*?)^[ \t]*\2[ \t]*$/gm;
const CLAIM = /\/\/ → ?(.*)$/;
const RECORDER = `
import { appendFileSync } from 'node:fs';
import { format } from 'node:util';
globalThis.recordLine = (line) => (...values) =>
  appendFileSync(new URL('printed', import.meta.url), JSON.stringify([line, format(...values)]) + ',');`;

function blocksIn(text) {
  return [...text.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: body, index }) => {
    const [language, ...marks] = info.trim().split(/\s+/);
    return {
      language,
      isFragment: marks.includes('fragment'),
      line: text.slice(0, index).split('\n').length,
      code: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    };
  });
}

/** A user's project: the built package installed, and the examples to hand. */
function project() {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-docs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(root, 'packages/cutfem'), join(folder, 'node_modules/cutfem'), 'junction');
  cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

function node(cwd, ...args) {
  const options = { cwd, encoding: 'utf8', timeout: 110_000 };
  const { status, stderr } = spawnSync(process.execPath, [...ENGINE_FLAGS, ...args], options);
  if (status !== 0) throw new Error(`Exit status ${status}\n${stderr}`);
}

function runProblem(code) {
  const folder = project();
  writeFileSync(join(folder, 'problem.yaml'), code);
  node(folder, join(root, 'apps/cli/dist/main.js'), 'solve', 'problem.yaml');
}

async function runProgram(code) {
  const claimed = {};
  const lines = code.split('\n').map((text, index) => {
    const claim = CLAIM.exec(text);
    if (!claim) return text;
    claimed[index + 1] = claim[1].trim();
    return text.replace('console.log(', `recordLine(${index + 1})(`);
  });
  const folder = project();
  const program = await transformWithOxc(lines.join('\n'), 'program.ts');
  writeFileSync(join(folder, 'program.mjs'), program.code);
  writeFileSync(join(folder, 'recorder.mjs'), RECORDER);
  writeFileSync(join(folder, 'printed'), '');
  node(folder, '--import', './recorder.mjs', 'program.mjs');
  const printed = {};
  const records = readFileSync(join(folder, 'printed'), 'utf8').slice(0, -1);
  // A line that runs several times prints them all, with spaces between.
  for (const [line, text] of JSON.parse(`[${records}]`))
    printed[line] = `${printed[line] ?? ''} ${text}`.trim();
  expect(printed, 'the output, by line of the block').toEqual(claimed);
}

/** The anchors that GitHub gives to a page's headings. */
function anchorsIn(text) {
  const headings = [...text.replace(FENCE, '').matchAll(/^#+ +(.*)$/gm)];
  return headings.map(([, title]) =>
    title
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(text, page) {
  const prose = text.replace(FENCE, '').replace(/`[^`\n]*`/g, 'code');
  const links = prose.matchAll(
    /\]\(([^)\s]+)[^)]*\)|^\[[^\]^]+\]: +(\S+)|(?:src|href)="([^"]+)"/gm,
  );
  return [...links]
    .map(([, inline, reference, html]) => inline ?? reference ?? html)
    .filter((link) => {
      if (/^[a-z]+:/.test(link)) return false;
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? resolve(dirname(page), path) : page;
      if (path && !existsSync(target)) return true;
      if (!anchor || !target.endsWith('.md')) return false;
      return !anchorsIn(path ? readFileSync(target, 'utf8') : text).includes(anchor);
    });
}

describe('the checks of the manual', () => {
  test('find indented and marked blocks', () => {
    expect(blocksIn('a\n  ```yaml fragment\n  b:\n    c: 1\n  ```\n')).toEqual([
      { language: 'yaml', isFragment: true, line: 2, code: 'b:\n  c: 1\n' },
    ]);
  });

  test('hold a program to what it claims to print', async () => {
    const start = "import { grid } from 'cutfem';\nconst kind: string = typeof grid;\n";
    await runProgram(`${start}console.log(kind, [1]); // → function [ 1 ]`);
    await expect(runProgram('console.log(1 + 1); // → 3')).rejects.toThrow('the output');
    await expect(runProgram('1 + 1; // → 2')).rejects.toThrow('the output');
    await expect(runProgram("throw new Error('no')")).rejects.toThrow('Exit status 1');
  });

  test('fail on a bad problem', () => {
    expect(() => runProblem('equation: poisson')).toThrow('"mesh" is missing');
  });

  test('find broken links', () => {
    const text = '# A `b`\n[1](LICENSE) [2](#a-b) [`3`](none.md) [4](#c) `u[0](x)`';
    expect(brokenLinks(text, join(root, 'page.md'))).toEqual(['none.md', '#c']);
  });
});

const pages = [
  join(root, 'README.md'),
  join(root, 'CONTRIBUTING.md'),
  ...filesUnder(join(root, 'docs')),
].filter((page) => page.endsWith('.md') && existsSync(page));

describe.each(pages.map((page) => [relative(root, page), page]))('%s', (name, page) => {
  const text = readFileSync(page, 'utf8');
  test('has no broken link', () => expect(brokenLinks(text, page)).toEqual([]));

  for (const { language, isFragment, line, code } of blocksIn(text)) {
    if (language === 'yaml' && isFragment)
      test(`line ${line} is YAML`, () => void parseYaml(code, (at) => `${name}:${line + at}`));
    if (language === 'yaml' && !isFragment) test(`line ${line} solves`, () => runProblem(code));
    if (language === 'ts' && !isFragment) test(`line ${line} runs`, () => runProgram(code));
  }
});
