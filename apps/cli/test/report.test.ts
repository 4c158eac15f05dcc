import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import {
  downloaded,
  PHONE,
  pageWidth,
  painted,
  readingAt,
  useChromium,
} from '../../../test/browser.js';
import { DISC, inRepository, workplace } from './run.js';

const DRAWING = '<svg xmlns="http://www.w3.org/2000/svg"><circle id="rim" r="1"/></svg>';
const fromFile = (name) => DISC.replace(/{ levelSet.*/, `{ file: ${name} }`);
const fileRecord = (name, text) => ({
  name,
  size: Buffer.byteLength(text),
  sha256: createHash('sha256').update(text).digest('hex'),
});

test('a result records the version and all of its input', () => {
  const problem = `# é\n${fromFile('disc.svg')}`;
  const { json } = workplace({ 'p.yaml': problem, 'disc.svg': DRAWING });
  expect(json('solve', 'p.yaml', '--cells', '4,5', '--set', 'source=2*x')).toMatchObject({
    format: 1,
    version: JSON.parse(readFileSync(inRepository('package.json'), 'utf8')).version,
    command: 'solve',
    input: {
      arguments: ['p.yaml'],
      flags: { cells: [4, 5] },
      problem: { name: 'p.yaml', text: problem },
      overrides: [
        { path: 'source', value: '2*x' },
        { path: 'mesh.cells', value: '[4,5]' },
      ],
      files: [fileRecord('p.yaml', problem), fileRecord('disc.svg', DRAWING)],
    },
  });
});

test('a plot never replaces the drawing that the problem names', () => {
  const { cutfem, path } = workplace({
    'p.yaml': fromFile('convergence.svg'),
    'convergence.svg': DRAWING,
  });
  const { status, stderr } = cutfem(
    'converge',
    'p.yaml',
    '--cells',
    '3,4',
    '--degree',
    1,
    '--out',
    '.',
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(/would replace the input/)]);
  expect(readFileSync(path('convergence.svg'), 'utf8')).toBe(DRAWING);
});

describe('in a browser', () => {
  const open = useChromium();
  /** The report alone, away from the files that were written with it. */
  function reportOf(problem, ...flags) {
    const { json, path } = workplace({ 'p.yaml': problem });
    json('solve', 'p.yaml', '--out', 'out', ...flags);
    mkdirSync(path('alone'));
    copyFileSync(path('out/report.html'), path('alone/report.html'));
    return { path, address: pathToFileURL(path('alone/report.html')).href };
  }
  const exactAt = (point) => 1 - Math.hypot(...point) ** 2;
  const orangePixels = (page) =>
    page.evaluate(() => {
      const canvas = document.querySelector('canvas');
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      // In 3D it is shaded.
      const isOrange = (red, at) => red > 140 && Math.abs(data[at + 1] / red - 0.53) < 0.05;
      return data.filter((red, at) => at % 4 === 0 && isOrange(red, at)).length;
    });

  test('a report shows the field, the cut cells and the estimates, and text stays text', async () => {
    const comment = '# </pre></script><img src=x onerror=alert(1)><!-- & "';
    const { address, path } = reportOf(`${comment}\n${DISC}`, '--tolerance', 1e-3);
    const page = await open(address, PHONE);
    const { value, point } = await readingAt(page, 60, -30);
    expect(Math.min(...point)).toBeGreaterThan(0.1);
    expect(value).toBeCloseTo(exactAt(point), 1);
    expect(await orangePixels(page)).toBeGreaterThan(100);
    await page.getByLabel('Cut cells').uncheck();
    await painted(page);
    expect(await orangePixels(page)).toBe(0);

    expect(await page.textContent('pre')).toBe(`${comment}\n${DISC}`);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.textContent('tbody tr')).toMatch(/^centre1.*converged$/);
    expect(await pageWidth(page)).toBe(PHONE.viewport.width);
    const link = page.locator('a[download="grids.csv"]');
    expect(await downloaded(page, link)).toEqual(readFileSync(path('out/grids.csv')));
  });

  test('a ball turns, and its slice shows the field inside', async () => {
    const ball = DISC.replace('y^2', 'y^2 + z^2')
      .replace(']], cells: 8', '], [-1.2, 1.2]], cells: 3')
      .replace('source: 4', 'source: 6')
      .replace('[0, 0]', '[0, 0, 0]');
    const page = await open(reportOf(ball).address);
    // Its surface is at zero, so it opens sliced.
    expect((await readingAt(page)).value).toBeCloseTo(1, 1);
    await page.getByLabel('Slice', { exact: true }).selectOption('none');
    const before = await readingAt(page);
    expect([Math.hypot(...before.point), before.value]).toEqual(
      [1, 0].map((v) => expect.closeTo(v, 1)),
    );
    await page.locator('canvas').press('ArrowDown');
    expect((await readingAt(page)).point[2]).toBeGreaterThan(before.point[2] + 0.1);

    await page.getByLabel('Slice', { exact: true }).selectOption('z');
    const { value, point } = await readingAt(page, 30);
    expect(point[2]).toBeCloseTo(0, 2);
    expect(value).toBeGreaterThan(0.9);
    expect(value).toBeCloseTo(exactAt(point), 1);
    expect(await orangePixels(page)).toBeGreaterThan(100);
  });
});
