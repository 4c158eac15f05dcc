// The manual's table of equations, from their definitions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInEquations } from '../../packages/forms/dist/index.js';
import { root, writeAtomically } from './workspace.mjs';

const PAGE = join(root, 'docs/problem-file.md');
const BLOCK = /(?<=<!-- equations -->\n\n)[\s\S]*?(?=\n\n<!-- end -->)/;
const HEADINGS = [
  '`equation`',
  'Solves',
  'Names for outputs',
  '`parameters`, with their defaults',
  '`dirichlet`',
  '`neumann`',
];

function describe([name, { summary, words, dim, default: usual }]) {
  const choices = words ? `: ${words.map((word) => `\`${word}\``).join(' or ')}` : '';
  return `${dim ? `in ${dim}D, ` : ''}\`${name}\`, ${summary}${choices} (${usual ?? 'required'})`;
}

function rowOf({ name, statement, fields, quantities, coefficients, conditions }) {
  const names = Object.keys(fields).filter((own) => !fields[own].isOptional);
  return [
    `\`${name}\``,
    statement,
    [...names, ...(quantities?.names ?? [])].map((own) => `\`${own}\``).join(', '),
    Object.entries(coefficients).map(describe).join('; '),
    conditions.dirichlet,
    conditions.neumann,
  ];
}

/** The cells of the table as it should be, and as the page has it. */
export const equationRows = () => [HEADINGS, ...builtInEquations.map(rowOf)];
export const printedEquationRows = () =>
  BLOCK.exec(readFileSync(PAGE, 'utf8'))[0]
    .split('\n')
    .toSpliced(1, 1)
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('\\', '')),
    );

export function writeEquationTable() {
  const rows = equationRows().toSpliced(
    1,
    0,
    HEADINGS.map(() => '---'),
  );
  const table = rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  writeAtomically(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(BLOCK, () => table),
  );
}
