// Turns the glyphs that pictures need into polygons, so that text is drawn with no system font.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import opentype from 'opentype.js';

const EM = 500;
const CHORDS_PER_CURVE = 3;
const RANGES = [
  [0x20, 0x7e], // ASCII
  [0xa0, 0x17f], // Latin-1 and Latin Extended-A
  [0x391, 0x3c9], // Greek
  [0x410, 0x44f], // Cyrillic
  [0x2070, 0x209c], // superscripts and subscripts
];
const SYMBOLS = '–—‘’“”…‖−∂∇√∞∫≈≠≤≥→ϕϵ\ufffd';

const { resolve } = createRequire(import.meta.url);
const font = opentype.loadSync(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
const licence = readFileSync(resolve('dejavu-fonts-ttf/LICENSE'), 'utf8');

/** Closed polygons as x, y pairs, with y downwards from the baseline. */
function contours(glyph) {
  const polygons = [];
  for (const { type, x, y, x1, y1 } of glyph.getPath(0, 0, EM).commands) {
    if (type === 'M') polygons.push([]);
    const polygon = polygons.at(-1);
    if (type === 'M' || type === 'L') polygon.push(x, y);
    if (type !== 'Q') continue;
    const [x0, y0] = polygon.slice(-2);
    for (let k = 1; k <= CHORDS_PER_CURVE; k++) {
      const t = k / CHORDS_PER_CURVE;
      const bezier = (a, b, c) => (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t ** 2 * c;
      polygon.push(bezier(x0, x1, x), bezier(y0, y1, y));
    }
  }
  return polygons.map((polygon) => polygon.map(Math.round));
}

const characters = RANGES.flatMap(([first, last]) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)),
);
const glyphs = {};
for (const character of [...characters, ...SYMBOLS]) {
  const glyph = font.charToGlyph(character);
  if (glyph.index === 0) continue;
  const advance = Math.round((glyph.advanceWidth * EM) / font.unitsPerEm);
  glyphs[character] = { advance, contours: contours(glyph) };
}

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL('glyphs.ts', folder),
  `/*! Outlines derived from DejaVu Sans.\n\n${licence}*/
export const EM: number = ${EM};
export const glyphs: Record<string, { advance: number; contours: number[][] }> =
  JSON.parse(${JSON.stringify(JSON.stringify(glyphs))});
`,
);
