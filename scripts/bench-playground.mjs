// Times the playground in Chromium, from a slider's move to the painted solution, and prints rows
// for the benchmark. On a busy machine the processor times say more than the wall's.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './lib/chromium.mjs';
import { root } from './lib/workspace.mjs';

const MOVES = 11;
/** Each has a little over 20,000 unknowns. */
const CASES = [
  { example: 'heat.yaml', cells: 98, parameter: 'conductivity' },
  { example: 'rocker.yaml', cells: 95, parameter: 'poisson' },
];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = (seconds) => Number(seconds.toFixed(3));

/** In the page: moves a slider by a step, and waits for the frame after the answer. */
async function move(slider) {
  const start = performance.now();
  slider.stepUp();
  slider.dispatchEvent(new Event('input'));
  await new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (document.body.dataset.state !== 'running') resolve(observer.disconnect());
    });
    observer.observe(document.body, { attributes: true });
  });
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return (performance.now() - start) / 1000;
}

/** The processor time of the two threads that an update waits for: the worker's and the page's. */
function awaitedTime(trace) {
  const { traceEvents } = JSON.parse(trace);
  const isAwaited = ({ name, args }) =>
    name === 'thread_name' && /^(DedicatedWorker|CrRendererMain)/.test(args.name);
  const threads = new Set(traceEvents.filter(isAwaited).map(({ tid }) => tid));
  const tasks = traceEvents.filter(
    ({ name, tid }) => name === 'ThreadControllerImpl::RunTask' && threads.has(tid),
  );
  return tasks.reduce((sum, { tdur = 0 }) => sum + tdur, 0) / 1e6;
}

const browser = await launchChromium();
try {
  const session = await browser.newBrowserCDPSession();
  const processorTime = async () => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  };
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(join(root, 'apps/playground/dist/index.html')).href);
  const settled = () => page.waitForSelector('[data-state=done] .viewer[aria-busy=false]');
  const rows = [];
  for (const { example, cells, parameter } of CASES) {
    await page.getByLabel('Example').selectOption(example);
    const editor = page.getByLabel('Problem file');
    const lines = await editor.locator('.cm-line').allTextContents();
    await editor.fill(lines.join('\n').replace(/cells: \d+/, `cells: ${cells}`));
    await page.locator('#status', { hasText: /for 2\d,\d+ unknowns in/ }).waitFor();
    const slider = await page.getByRole('slider', { name: parameter }).elementHandle();
    const [walls, awaited, processor] = [[], [], []];
    for (let k = 0; k < MOVES; k++) {
      await settled();
      await browser.startTracing(page, { categories: ['toplevel'] });
      const before = await processorTime();
      walls.push(await slider.evaluate(move));
      processor.push((await processorTime()) - before);
      awaited.push(awaitedTime(await browser.stopTracing()));
    }
    await settled();
    const [, unknowns] = /for (\S+)/.exec(await page.textContent('#status'));
    rows.push({
      playground: example,
      unknowns: Number(unknowns.replace(',', '')),
      'first move, s': rounded(walls[0]),
      'median move, s': rounded(median(walls)),
      'worker and page, CPU s': rounded(median(awaited)),
      'all threads, CPU s': rounded(median(processor)),
    });
  }
  console.log(JSON.stringify(rows));
} finally {
  await browser.close();
}
