import { afterAll, beforeEach, expect, onTestFinished } from 'vitest';
import { chromiumPath, launchChromium } from '../scripts/lib/chromium.mjs';

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

/** One browser for a file's tests. Each page must end with no error, having asked for nothing outside its own folder. */
export function useChromium() {
  let browser = null;
  beforeEach(({ skip }) => {
    if (!chromiumPath && process.env.CUTFEM_NO_SKIP !== '1') skip('needs Debian’s chromium');
  });
  afterAll(() => browser?.close());
  return async (address, options = { viewport: { width: 1200, height: 700 } }) => {
    browser ??= await launchChromium();
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    const faults = [];
    const folder = new URL('.', address).href;
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    page.on('request', (request) => {
      if (!/^(blob|data):/.test(request.url()) && !request.url().startsWith(folder))
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    return page;
  };
}

export const painted = (page) => page.waitForSelector('.viewer[aria-busy=false]');

/** What the viewer reads at some pixels from the middle of its canvas. */
export async function readingAt(page, dx = 0, dy = 0) {
  await painted(page);
  const canvas = page.locator('.viewer canvas');
  const { width, height } = await canvas.boundingBox();
  await canvas.hover({ position: { x: width / 2 + dx, y: height / 2 + dy } });
  const text = (await page.textContent('.viewer-reading')).replaceAll('−', '-');
  const [, value, point] = /≈ (\S+) at \((.*?)\)/.exec(text);
  return { value: Number(value), point: point.split(', ').map(Number), text };
}

export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return Buffer.concat(await (await download.createReadStream()).toArray());
}

export const pageWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth);
