// A report as one HTML file, which needs no other and no network.

import { STYLE, VIEWER_SCRIPT } from '../generated/assets.js';
import { type RunRecord, recordSection } from '../results/record.js';
import { type FieldView, limited } from '../view/field-view.js';
import { pack } from '../view/pack.js';
import { escapeXml } from '../xml.js';
import { blocksHtml, sectionsHtml } from './markup.js';
import type { Report } from './model.js';

/** The most characters that the fields may take. */
const MAX_VIEW_SIZE = 8e6;
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

export function packWithin(view: FieldView, size: number): string {
  let packed = pack(view);
  for (let share = 0.5; packed.length > size && share > 1e-4; share /= 2) {
    const fewer = limited(view, share);
    if (fewer.isThinned) packed = pack(fewer);
  }
  return packed;
}

function viewHtml(view: FieldView): string {
  return `<noscript><p>The fields are drawn by a script in this file. Allow scripts to see them.</p></noscript>
<script type="application/json" id="view">${packWithin(view, MAX_VIEW_SIZE)}</script>`;
}

export function reportPage({ title, notes, view, sections }: Report, record: RunRecord): string {
  const subject = escapeXml(record.input.problem?.name ?? record.input.arguments.join(' '));
  const heading = `${escapeXml(title)}${subject && `: ${subject}`}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="generator" content="cutfem ${escapeXml(record.version)}">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>${STYLE}</style>
</head>
<body class="report-page">
<main class="report">
<header><h1>${escapeXml(title)}</h1><p>${subject && `${subject} · `}cutfem ${escapeXml(record.version)}</p></header>
${blocksHtml(notes)}
${view ? viewHtml(view) : ''}
${sectionsHtml([...sections, recordSection(record)])}
</main>
${view ? `<script>${VIEWER_SCRIPT}</script>` : ''}
</body>
</html>
`;
}
