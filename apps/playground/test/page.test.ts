import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { deflateRawSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { downloaded, PHONE, pageWidth, readingAt, useChromium } from '../../../test/browser.js';
import { DISC, inRepository, workplace } from '../../cli/test/run.js';

const open = useChromium();

/** u = (1 − r²) f/4 */
const HEATED = DISC.replace('source: 4', 'parameters: { f: 4 }\nsource: f');
const linkTo = (text) =>
  `#problem=${deflateRawSync(JSON.stringify({ name: '<b>.yaml', text, files: [] })).toString('base64url')}`;
const FROM_DISK = new URL('../dist/index.html', import.meta.url).href;

const until = (page, state) => page.waitForSelector(`body[data-state=${state}]`);
const outputOf = async (page, name) =>
  Number(await page.locator('tr', { hasText: name }).locator('td').nth(1).textContent());
const expectOutput = (page, name, value, digits = 6) =>
  expect.poll(() => outputOf(page, name), { timeout: 120_000 }).toBeCloseTo(value, digits);

async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

test('with no server, on a phone: a slider, an error in place, a cancelled run and a study', async () => {
  const page = await open(FROM_DISK + linkTo(HEATED), PHONE);
  await expectOutput(page, 'centre', 1);
  expect([await page.textContent('#name'), await pageWidth(page)]).toEqual(['<b>.yaml', 360]);

  await page.getByRole('slider', { name: 'f', exact: true }).press('End');
  await expectOutput(page, 'centre', 2);
  expect((await readingAt(page, 19, -9)).value).toBeCloseTo(2, 1);
  const editor = page.getByLabel('Problem file');
  expect(await editor.textContent()).toContain('{ f: 8 }');

  await editor.fill(HEATED.replace('source: f', 'source: f + gee'));
  expect(await page.textContent('.error-mark')).toBe('gee');
  expect(await page.textContent('.error-message')).toContain('Unknown name "gee"');

  await editor.fill(HEATED.replace('cells: 8', 'cells: 900'));
  await until(page, 'running');
  await page.getByText('Cancel', { exact: true }).press('Enter');
  await until(page, 'cancelled');
  await editor.fill(HEATED);
  await expectOutput(page, 'centre', 1);
  expect(await page.locator('.error-message').count()).toBe(0);

  await page.getByLabel('What to run').selectOption('study');
  await page
    .getByLabel('Study', { exact: true })
    .selectOption('spectral-quadrature/wrench-moments');
  await page.getByText('Run', { exact: true }).first().click();
  await page.getByText('1 of 1 studies passed.').waitFor();
  expect(await pageWidth(page)).toBe(360);
});

/** The static site, under a sub-path of a plain server. */
async function hostedSite() {
  const { cutfem, path } = workplace({});
  expect(cutfem('playground', '--out', 'some/where').status).toBe(0);
  const types = {
    html: 'text/html',
    css: 'text/css',
    js: 'text/javascript',
    wasm: 'application/wasm',
  };
  const server = createServer(({ url }, response) => {
    response.setHeader('Content-Type', types[url.split('.').at(-1)]);
    response.end(readFileSync(path(url)));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/some/where/index.html`;
}

test('from a sub-path: a dropped drawing is solved, saved and shared, and STEP is read', async () => {
  const page = await open((await hostedSite()) + linkTo(HEATED));
  const drawing = '<svg xmlns="http://www.w3.org/2000/svg"><circle id="rim" r="2"/></svg>';
  await drop(page, 'my: disc.svg', drawing);
  // The integral of (R² − r²)/4 is π R⁴/8.
  await expectOutput(page, 'heat', 2 * Math.PI);
  expect(await page.textContent('#part-names')).toBe('rim');

  const files = unzipSync(await downloaded(page, page.getByText('Save all')));
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([
      'report.html',
      'solution.vtu',
      'u.png',
      'outputs.csv',
      'input/my: disc.svg',
    ]),
  );
  const { outputs, input } = JSON.parse(strFromU8(files['result.json']));
  const { json } = workplace({ 'p.yaml': input.problem.text, 'my: disc.svg': drawing });
  const again = json('solve', 'p.yaml');
  expect(outputs.heat).toBeCloseTo(again.outputs.heat, 8);
  expect(input.files[1]).toEqual(again.input.files[1]);

  await page.getByText('Share', { exact: true }).click();
  await page.locator('dialog[open]').waitFor();
  const link = await page.getByLabel('Link').inputValue();
  await page.goto('about:blank');
  await page.goto(link);
  await expectOutput(page, 'heat', 2 * Math.PI);

  // In Windows-1252, 0x96 is a dash. The integral of 1 over the unit disc is π.
  const dashed = `geometry: { levelSet: x\xb2 + y\xb2 \x96 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 12 }
equation: poisson
boundary: [{ dirichlet: 1 }]
outputs: { heat: { integral: u } }`;
  await drop(page, 'dashed.yaml', Buffer.from(dashed, 'latin1'));
  await expectOutput(page, 'heat', Math.PI);

  await drop(page, 'notes.txt', '');
  await page.getByRole('alert').getByText('notes.txt is neither').waitFor();

  // The kernel has read the part once its faces' names are known, which an error shows soonest.
  const step = readFileSync(inRepository('examples/angle-bracket.yaml'), 'utf8');
  await drop(page, 'part.yaml', step.replace('face7', 'face7x'));
  await until(page, 'failed');
  expect(await page.textContent('#status')).toMatch(/Did you mean "face7"/);
});

test('the first grid shows at once as provisional, and an edit overtakes its refinement', async () => {
  const endless = `${DISC.replace('source: 4', 'source: sin(300*x) + 4')}tolerance: 1e-9`;
  const page = await open(FROM_DISK + linkTo(endless));
  await page.getByText('Provisional', { exact: false }).first().waitFor();
  expect(await page.getAttribute('body', 'data-state')).toBe('refining');
  await page.getByLabel('Problem file').fill(HEATED.replace('f: 4', 'f: 12'));
  await expectOutput(page, 'centre', 3);
  expect(await page.getByText('Provisional', { exact: false }).count()).toBe(0);
});
