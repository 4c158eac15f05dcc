import { plotSvg } from '@cutfem/reports';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const labels = { title: 'Error', xLabel: 'h', yLabel: 'error' };
const plot = (x, y, more = {}) => plotSvg({ ...labels, series: [{ label: 'u', x, y }], ...more });
const pathWith = (svg, style) => svg.match(new RegExp(`d="([^"]*)"[^>]*${style}`))[1];
const vertices = (path) => [...path.matchAll(/[ML]([\d.]+),([\d.]+)/g)].map(([, x, y]) => [+x, +y]);
const slope = ([x0, y0], [x1, y1]) => (y1 - y0) / (x1 - x0);
const DATA = 'stroke-width="1.6"';

test('a power law is straight, and its reference line runs parallel below it', () => {
  const h = [1e-3, 0.02, 0.1];
  const svg = plot(
    h,
    h.map((x) => x ** 3),
    { slopes: [3] },
  );
  const [a, b, c] = vertices(pathWith(svg, DATA));
  const [from, to] = vertices(pathWith(svg, 'stroke-dasharray'));
  expect(slope(a, b)).toBeLessThan(0);
  expect(slope(b, c)).toBeCloseTo(slope(a, b), 3);
  expect(slope(from, to)).toBeCloseTo(slope(a, b), 3);
  expect(from[1]).toBeGreaterThan(a[1]);
  expect(svg).toContain('>slope 3<');
  expect(svg).toContain('>10⁻²<');
});

test('an exponential is straight on semilog axes', () => {
  const svg = plot([0, 1, 5], [1, 0.1, 1e-5], { xScale: 'linear' });
  const [a, b, c] = vertices(pathWith(svg, DATA));
  expect(slope(b, c)).toBeCloseTo(slope(a, b), 3);
});

test('values off the scale break the line and are counted', () => {
  const svg = plot([1, 2, 3, 4, 5, 6], [1, 2, 0, Number.NaN, 5, 6]);
  expect(pathWith(svg, DATA).replace(/[^ML]/g, '')).toBe('MLML');
  expect(svg).toContain('2 not shown');
  expect(plot([1], [0])).toContain('No values to show');
});

test('any data give finite coordinates', () => {
  const special = fc.constantFrom(0, 1, 1 + 1e-11, 1 + 1e-15, Number.NaN, Infinity);
  const value = fc.oneof(special, fc.float());
  const scale = fc.constantFrom('log', 'linear');
  const property = fc.property(
    fc.array(fc.tuple(value, value)),
    scale,
    scale,
    (xy, xScale, yScale) => {
      const [x, y] = [0, 1].map((k) => xy.map((point) => point[k]));
      expect(plot(x, y, { xScale, yScale, slopes: [2] })).not.toMatch(/NaN|Infinity|undefined/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('labels stay text', () => {
  expect(plot([1], [1], { title: '<b> & c' })).toContain('>&#60;b&#62; &#38; c<');
});

test('a ragged series is refused', () => {
  expect(() => plot([1, 2], [1])).toThrow(/"u" has 2 x values but 1 y/);
});
