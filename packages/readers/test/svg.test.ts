import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { checkMutations, measured, near, refusal } from './drawings.js';

const { PI } = Math;
const svg = (body, root = 'viewBox="0 0 200 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${root}>\n${body}\n</svg>`;
const read = (body, root?) => measured(svg(body, root), 'a.svg');
const path = (data, more = '') => `<path d="${data}" ${more}/>`;
const square = (more = '') => `<rect width="2" height="2" ${more}/>`;
const UNIT = '<rect x="-1" width="1" height="1" style="fill: red !important"/>';

test.each([
  ['implicit lines and closing', path('m0 0 4 0 0 3'), 6],
  ['a subpath after Z', path('M1 1h2v2zv-2h-2'), 4],
  ['packed numbers', path('M0 0h.5.5v1e1-5H00.0z'), 5],
  ['leading zeros and Fortran exponents', path('M000 0H007V1.0D+01H0'), 70],
  ['Q and T', path('M0 0Q1 3 2 0T4 0'), 4],
  ['C and S', path('M0 0c0 1 1 1 1 0s1-1 1 0'), 1.2],
  ['T after a line', path('M0 0h2T2 2'), 2],
  ['packed flags', path('M0 0a1 1 0 002 0 1 1 0 00-2 0'), PI],
  ['a large arc', path('M0 0h1A1 1 0 1 0 0 1z'), 0.75 * PI],
  ['a nearly whole arc', path('M1 0a1 1 0 1 1 0-1e-7z'), PI],
  ['radii too small', path('M0 0A.2 .1 0 0 1 4 0'), PI],
  ['negative radii', path('M0 0A-2-1 0 0 1 4 0'), PI],
  ['a zero radius', path('M0 0A0 1 0 0 1 4 0v1'), 2],
  ['a turned ellipse', path('M0 0A2 1 90 0 1 0 4'), PI],
  ['a flat arc', path('M0 0A1e12 1e12 0 0 1 4 0v1'), 2],
  ['nonzero', path('M0 0h3v3h-3zM1 1h1v1h-1z'), 9],
  ['evenodd', `<g fill-rule="evenodd">${path('M0 0h3v3h-3zM1 1h1v1h-1z')}</g>`, 8],
  ['a rounded rect', '<rect width="4" height="6" rx="1"/>', 20 + PI],
  ['radii past the middle', '<rect width="4" height="6" ry="9"/>', 6 * PI],
  ['units', '<rect width="1in" height="3pt"/>', 384],
  ['percentages', '<ellipse rx="1%" ry="1%"/><circle cx="50" r="1%"/>', 4.5 * PI],
  ['em', '<g font-size="2"><rect width="1em" height="2em"/></g>', 8],
  ['a polyline', '<polyline points="0,0 2,0 2-2"/><line x2="5"/>', 2],
  ['a mirrored copy', square() + square('transform="matrix(-1 0 0 1 3 0)"'), 6],
  ['a switch', `<switch><g requiredExtensions="x">${UNIT}</g>${square()}${UNIT}</switch>`, 4],
  ['other namespaces', `${square()}<g xmlns="urn:x">${UNIT}</g><x:rect xmlns:x="urn:x"/>`, 4],
  ['a nested viewport', `<svg width="1" height="3">${square()}</svg>`, 2],
  [
    'a clip',
    `<clipPath id="c"><circle r="1" fill="none"/></clipPath>${square('clip-path="url(#c)"')}`,
    PI / 4,
  ],
  [
    'a clip in the bounding box',
    `<clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".5"/></clipPath>
    <g clip-path="url('#c')" transform="scale(2)">${square('x="7"')}</g>`,
    4 * PI,
  ],
])('%s', async (_, body, area) => {
  expect((await read(body)).area).toBeCloseTo(area, 8);
});

const SYMBOL = (more = '') => `<symbol id="s" viewBox="0 0 2 2" ${more}>${square()}</symbol>`;
test.each([
  [path('M0 0A1 1 0 0 1 2 0'), [0, -1, 2, 0]],
  [
    `<g transform="translate(10) scale(2,3)">${square('transform="rotate(90 2 2)"')}</g>`,
    [14, 0, 18, 6],
  ],
  [square('transform="skewX(45)"'), [0, 0, 4, 2]],
  [square('style="transform: rotate(.5turn); transform-origin: center"'), [198, 98, 200, 100]],
  [
    square('x="4" style="transform: scale(2); transform-origin: 50% top; transform-box: fill-box"'),
    [3, 0, 7, 4],
  ],
  [
    `<defs>${square('id="a"')}</defs><use xlink:href="#a" x="1" transform="scale(2)"/>`,
    [2, 0, 6, 4],
  ],
  [`${SYMBOL()}<use href="#s" y="1" width="10" height="4"/>`, [3, 1, 7, 5]],
  [
    `${SYMBOL('preserveAspectRatio="xMaxYMin"')}<use href="#s" width="10" height="4"/>`,
    [6, 0, 10, 4],
  ],
  [
    `${SYMBOL('preserveAspectRatio="xMinYMid slice" overflow="visible"')}<use href="#s" width="10" height="4"/>`,
    [0, -3, 10, 7],
  ],
  [`${SYMBOL('preserveAspectRatio="none"')}<use href="#s"/>`, [0, 0, 200, 100]],
])('the place of %s', async (body, bounds) => {
  expect((await read(body)).bounds).toEqual(near(bounds));
});

test.each([
  [square('fill="none"'), false],
  [square('fill="none" style="fill:red"'), true],
  [square('fill="rgba(0, 0, 0, 0)"'), false],
  [square('fill-opacity="0"'), false],
  [`<g opacity="0">${square('opacity="1"')}</g>`, false],
  [`<g display="none">${square('display="inline"')}</g>`, false],
  [`<g visibility="hidden">${square()}</g>`, false],
  [`<g visibility="hidden">${square('visibility="visible"')}</g>`, true],
  [`<defs>${square('id="a"')}</defs><use href="#a" fill="none"/>`, false],
  [
    `${square('class="b a" fill="red"')}<style><![CDATA[ /* } */ .x, .a { fill: none } ]]></style>`,
    false,
  ],
  [`<style>#i{fill:red} rect.a{fill:none}</style>${square('id="i" class="a"')}`, true],
  [`<style>rect{fill:none!important}</style>${square('style="fill:red"')}`, false],
  [`<style>.a rect{fill:none}</style><g class="a"><g>${square()}</g></g>`, false],
  [`<style>.a > rect{fill:none}</style><g class="a"><g>${square()}</g></g>`, true],
  [`<style>g + rect{fill:none}</style><g/>${square()}`, false],
  [`<style>rect:not(.a){fill:none}</style>${square('class="a"')}`, true],
  [`<style>rect:nth-of-type(2){fill:none}</style>${square()}`, false],
  [`<style>:is(#i, g){fill:none} rect.a{fill:red}</style>${square('id="i" class="a"')}`, false],
  [`<style>:where(#i){fill:none} rect{fill:red}</style>${square('id="i"')}`, true],
  [`<style>[id="a,b}"]{fill:none}</style>${square('id="a,b}"')}`, false],
  [`<style>#\\31 a{fill:none}</style>${square('id="1a"')}`, false],
  [`<style>rect:hover, rect:focus{fill:none}</style>${square()}`, true],
  [`<style>rect::before, .a{fault; FILL:none/**/}</style>${square('class="a"')}`, false],
  [`<style>@layer{@media screen{rect{fill:none}}}</style>${square()}`, false],
  [square(`style="font-family:'a;fill:none;'"`), true],
  [`<style>@media print{rect{fill:none}}</style>${square()}`, true],
])('whether %s is filled', async (body, isFilled) => {
  expect((await read(UNIT + body)).area).toBeCloseTo(isFilled ? 5 : 1, 12);
});

test('a style sheet of nothing but faults is refused', async () => {
  const sheet = `<style>${'a{b c;}\n'.repeat(1e5)}</style>`;
  await expect(read(UNIT + sheet)).rejects.toThrow('too many faults');
});

test('curves take the nearest id', async () => {
  const { shape, unit, yDown } = await read(
    `<g id="outer-wall">${square()}${square('id="x" x="3"')}</g><use id="copy" href="#x" y="5"/>${UNIT}`,
    'id="page" width="20mm" height="10mm" viewBox="0 0 20 10"',
  );
  expect([shape.parts.toSorted(), unit, yDown]).toEqual([
    ['copy', 'id_x', 'outer_wall'],
    'mm',
    true,
  ]);
});

test('what is left out is noted', async () => {
  const { area, notes } = await read(
    `${square('stroke="red" mask="url(#m)"')}<text>a&nbsp;b</text><image href="a.png"/><use href="b.svg#a"/>`,
  );
  expect(area).toBeCloseTo(4, 12);
  expect(notes).toBe('Ignored: 1 mask, 1 stroke, 1 text, 1 image, 1 external element.');
});

describe('as it is saved', () => {
  const text = svg(square('id="côté"'));
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
  test.each([
    [
      'with a mark and CRLF',
      Buffer.from(`\ufeff\r\n${declared('UTF-8').replaceAll('\n', '\r\n')}`),
    ],
    ['in UTF-16', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
    ['in Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['in Mac Roman', Buffer.from(declared('macintosh').replace('côté', 'c\x99t\x8e'), 'latin1')],
    ['compressed', gzipSync(text)],
    [
      'with entities',
      `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY ns "http://www.w3.org/2000/svg">
      <!ENTITY n "côté"><!ENTITY r '${square('id="&n;"')}'>]><s:svg xmlns:s="&ns;">&r;</s:svg>`,
    ],
  ])('%s', async (_, bytes) => {
    const { area, shape } = await measured(bytes, 'A.SVGZ');
    expect([area, shape.parts]).toEqual([expect.closeTo(4, 12), ['côté']]);
  });
});

const levels = (make) => Array.from({ length: 12 }, (_, k) => make(k + 1, k)).join('');
test.each([
  [/Give its closed outlines a fill/, svg(square('fill="none" stroke="red"'))],
  [/Line 2, <circle id="a">: "1,5" has a decimal comma/, svg('<circle id="a" r="1,5"/>')],
  [/decimal commas/, svg(square('transform="translate(1,5 2,5)"'))],
  [/path data are wrong near/, svg(path('M0 0L1 1 2z'))],
  [/too large/, svg(path('M0 0A1 1 0 0 1 1e999 0'))],
  [/must not be negative/, svg('<circle r="-1"/>')],
  [/cut short/, svg(square()).slice(0, -12)],
  [/cut short/, gzipSync(svg(square())).subarray(0, 60)],
  [/inflates to more than/, gzipSync(Buffer.alloc(2 ** 25 + 1, 32), { level: 1 })],
  [/refers to itself/, svg('<g id="a"><use href="#b"/></g><use id="b" href="#a"/>')],
  [/nested more than/, svg('<g>'.repeat(20000) + '</g>'.repeat(20000))],
  [/never opened/, `<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>${svg('&e;')}`],
  [/refers to itself/, `<!DOCTYPE svg [<!ENTITY e "&e;">]>${svg('&e;')}`],
  [
    /Entities expand/,
    `<!DOCTYPE svg [<!ENTITY e0 "a">${levels((k, j) => `<!ENTITY e${k} "${`&e${j};`.repeat(9)}">`)}]>${svg('&e12;')}`,
  ],
  [
    /counting every copy/,
    svg(
      square('id="e0"') + levels((k, j) => `<g id="e${k}">${`<use href="#e${j}"/>`.repeat(9)}</g>`),
    ),
  ],
])('refused: %s', async (message, source) => {
  expect(await refusal(source, 'a.svg')).toMatch(message);
});

test('a damaged file gives a region or a clear error', async () => {
  const body = `<style>.a, g > #b { fill-rule: evenodd; opacity: 0.5 }</style>${SYMBOL()}
    <clipPath id="c"><ellipse rx="8" ry="6" cx="1"/></clipPath>
    <g transform="rotate(30 1 2) scale(2 1)" clip-path="url(#c)"><use href="#s" x="1" width="3" height="2"/>
    ${path('M0 0L4 0A2 3 20 1 1 4 4c1 1 -2 3 -3 0s1 1 0 2Q0 5 1 3t1 1z', 'class="a"')}
    <rect id="b" x="1" width="2%" height="1mm" rx="1"/><polygon points="0 0 3 3 3 0 0 3"/></g>`;
  await checkMutations(svg(body), 'a.svg', 3);
}, 600_000);
