// The parts of a report as HTML. All text passes through `escapeXml`.

import { Base64 } from 'js-base64';
import { columnsOf, transposed } from '../tables/columns.js';
import { escapeXml } from '../xml.js';
import { type BlockFile, filesOf } from './block-files.js';
import type { Block, Facts, Note, Section, Table } from './model.js';

/** Text that is longer may be broken into lines. */
const LONGEST_LINE = 24;
const VERDICTS = new Map([
  ['passed', 'passed'],
  ['FAILED', 'failed'],
]);

function textIn(tag: string, text: string, className = ''): string {
  return `<${tag}${className && ` class="${className}"`}>${escapeXml(text)}</${tag}>`;
}

/** Escaped, with its line ends and tabs kept. */
function preformatted(text: string): string {
  return text.replace(/[^\n\t]+/g, (run) => escapeXml(run.replace(/\r$/, '')));
}

function factsHtml(facts: Facts): string {
  const items = facts.map(([label, value]) => textIn('dt', label) + textIn('dd', value));
  return `<dl>${items.join('')}</dl>`;
}

function noteHtml({ tone, title, text = '', facts }: Note): string {
  const content = `${textIn('b', title)} ${escapeXml(text)}${facts ? factsHtml(facts) : ''}`;
  return `<div class="note ${tone}">${content}</div>`;
}

function tableHtml(table: Table): string {
  const columns = columnsOf('a report', table.rows, { digits: table.digits }).map(
    ({ cells, isNumeric }) =>
      cells.map(({ text }, line) => {
        const classes = [
          isNumeric && 'number',
          text.length > LONGEST_LINE && 'long',
          line > 0 && VERDICTS.get(text),
        ];
        return textIn(line === 0 ? 'th' : 'td', text, classes.filter(Boolean).join(' '));
      }),
  );
  const [heading, ...body] = transposed(columns).map((cells) => `<tr>${cells.join('')}</tr>`);
  const content = `<thead>${heading}</thead><tbody>${body.join('\n')}</tbody>`;
  return `<div class="scroll" tabindex="0"><table>${content}</table></div>`;
}

/** The page holds the files that it offers. */
function captionHtml(caption: string, files: readonly BlockFile[]): string {
  const links = files.map(({ path, format, mediaType, text }) => {
    const address = `data:${mediaType};base64,${Base64.encode(text)}`;
    return `<a download="${escapeXml(path.replaceAll('/', '-'))}" href="${address}">${format}</a>`;
  });
  return `<figcaption>${textIn('span', caption)}${links.join('')}</figcaption>`;
}

function blockHtml(block: Block): string {
  const files = filesOf(block);
  switch (block.kind) {
    case 'note':
      return noteHtml(block);
    case 'facts':
      return factsHtml(block.facts);
    case 'table':
      return `<figure>${captionHtml(block.caption, files)}${tableHtml(block)}</figure>`;
    case 'plot':
      return `<figure class="plot">${captionHtml('Plot', files)}${files[0].text}</figure>`;
    case 'listing':
      return `<figure>${captionHtml(block.caption, files)}<pre tabindex="0">\n${preformatted(block.text)}</pre></figure>`;
  }
}

export function blocksHtml(blocks: readonly Block[]): string {
  return blocks.map(blockHtml).join('\n');
}

function sectionHtml({ title, blocks, entry }: Section): string {
  if (blocks.length === 0) return '';
  if (!entry) return `<section>${textIn('h2', title)}\n${blocksHtml(blocks)}</section>`;
  const line = [
    textIn('span', entry.status, `badge ${entry.tone}`),
    textIn('b', title),
    textIn('span', entry.summary),
  ];
  const summary = `<summary>${line.join(' ')}</summary>`;
  return `<details${entry.isOpen ? ' open' : ''}>${summary}\n${blocksHtml(blocks)}</details>`;
}

export function sectionsHtml(sections: readonly Section[]): string {
  return sections.map(sectionHtml).join('\n');
}
