import { InputError } from '@cutfem/expressions';
import {
  atLeast,
  atMost,
  between,
  column,
  defineStudy,
  fittedSlope,
  groupBy,
  holds,
  median,
  observedOrders,
  rowsWhere,
  runStudy,
  selectStudies,
  seriesBy,
  spread,
  within,
} from '@cutfem/studies';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

// The central difference of x³ at 1 is 3 + h², and the forward difference 3 + 3h + h².
const central = (h) => ((1 + h) ** 3 - (1 - h) ** 3) / (2 * h);
const forward = (h) => ((1 + h) ** 3 - 1) / h;
const differences = (changes = {}) =>
  defineStudy({
    id: 'demo/differences',
    title: 'Central differences are of second order',
    cases: (size) => (size === 'quick' ? [0.5, 0.25] : [0.5, 0.25, 0.125]).map((h) => ({ h })),
    measure: async ({ h }) => ({ error: central(h) - 3 }),
    checks: (rows) => [atLeast('order', fittedSlope(rows, 'h', 'error'), 1.9)],
    ...changes,
  });
const failures = ({ checks }) => checks.filter(({ passed }) => !passed);

describe('runStudy', () => {
  test('gives rows, checks, plots and deviations as JSON data', async () => {
    const deviations = [{ claim: 'order 3', measured: 'order 2', evidence: 'Taylor’s theorem' }];
    const labels = { title: 'Error', xLabel: 'h', yLabel: 'error' };
    const plots = (rows) => [{ ...labels, series: seriesBy(rows, 'h', 'error') }];
    const result = await runStudy(differences({ plots, deviations }), { quick: true });
    expect(JSON.parse(JSON.stringify(result))).toEqual({
      id: 'demo/differences',
      title: 'Central differences are of second order',
      passed: true,
      rows: [
        { h: 0.5, error: 0.25 },
        { h: 0.25, error: 0.0625 },
      ],
      checks: [
        { name: 'order', expected: '>= 1.9', measured: expect.closeTo(2, 12), passed: true },
      ],
      plots: [{ ...labels, series: [{ label: 'error', x: [0.5, 0.25], y: [0.25, 0.0625] }] }],
      deviations,
      seconds: expect.any(Number),
    });
  });

  test('fails when an order is lost', async () => {
    const result = await runStudy(differences({ measure: ({ h }) => ({ error: forward(h) - 3 }) }));
    expect(result.passed).toBe(false);
  });

  test('runs the full size by default, takes several rows per case and reports progress', async () => {
    const progress = [];
    const measure = (_, size) => [
      { size, k: 0 },
      { size, k: 1 },
    ];
    const onProgress = ({ done, total, parameters }) => progress.push([done, total, parameters?.h]);
    const { rows } = await runStudy(differences({ measure }), { onProgress });
    expect(rows).toHaveLength(6);
    expect(rows[3]).toEqual({ h: 0.25, size: 'full', k: 1 });
    expect(progress).toEqual([
      [0, 3, 0.5],
      [1, 3, 0.25],
      [2, 3, 0.125],
      [3, 3, undefined],
    ]);
  });

  test('an error in one case fails the study, and the other cases still run', async () => {
    const measure = async ({ h }) => {
      if (h === 0.25) throw new Error('The matrix is singular.');
      return { error: h * h };
    };
    const result = await runStudy(differences({ measure }));
    expect(result.passed).toBe(false);
    expect(column(result.rows, 'h')).toEqual([0.5, 0.125]);
    expect(failures(result)).toMatchObject([
      { name: 'case h = 0.25', measured: 'The matrix is singular.' },
    ]);
  });

  const broken = () => {
    throw new Error('broken');
  };
  test.each([
    [/no checks/, { checks: () => [] }],
    [/not a check/, { checks: () => [true] }],
    [/no cases/, { cases: () => [], checks: () => [holds('vacuous', true)] }],
    [/measured nothing/, { measure: () => undefined }],
    [/measured nothing/, { measure: () => [] }],
    [/broken/, { cases: broken }],
    [/broken/, { checks: broken }],
    [/broken/, { plots: broken }],
  ])('a faulty study fails with %s', async (message, changes) => {
    const result = await runStudy(differences(changes));
    expect(result.passed).toBe(false);
    expect(failures(result)[0].measured).toMatch(message);
  });

  test('an incomplete definition is refused', () => {
    expect(() => differences({ id: 'two words' })).toThrow(InputError);
    expect(() => differences({ measure: undefined })).toThrow(/needs a function "measure"/);
  });
});

describe('checks', () => {
  test.each([
    ['>= 2', (x) => atLeast('x', x, 2), [2, 3], [1.99]],
    ['<= 1e-12', (x) => atMost('x', x, 1e-12), [0, 1e-12], [2e-12]],
    ['-1 to 4', (x) => between('x', x, -1, 4), [-1, 4], [-1.1, 4.1]],
    ['0 ± 0.5', (x) => within('x', x, 0, { absolute: 0.5 }), [-0.5, 0.5], [-0.6, 0.6]],
    ['-10 ± 20%', (x) => within('x', x, -10, { relative: 0.2 }), [-12, -8], [-12.1, -7.9]],
    ['true', (x) => holds('x', x), [true], [false, 1]],
  ])('%s', (expected, check, good, bad) => {
    for (const measured of good) {
      expect(check(measured)).toEqual({ name: 'x', expected, measured, passed: true });
    }
    for (const measured of [...bad, Number.NaN, Infinity, -Infinity, null, undefined, '2']) {
      expect(check(measured).passed).toBe(false);
    }
  });

  test('a broken bound fails', () => {
    for (const bound of [Number.NaN, Infinity, -Infinity, undefined]) {
      expect([atLeast('x', 1, bound).passed, atMost('x', 1, bound).passed]).toEqual([false, false]);
    }
  });
});

describe('statistics', () => {
  test('slopes recover any power law', () => {
    const real = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(real(-6, 6), real(1e-9, 1e9), (order, factor) => {
      const rows = [0.3, 0.2, 0.07, 0.01].map((h) => ({ h, error: factor * h ** order }));
      expect(fittedSlope(rows, 'h', 'error')).toBeCloseTo(order, 10);
      expect(observedOrders(rows, 'h', 'error')).toEqual(Array(3).fill(expect.closeTo(order, 10)));
    });
    fc.assert(property, { seed: 1 });
  });

  test('the fit is by least squares', () => {
    // In logarithms: (0, 0), (1, 3), (2, 3), (3, 3), with covariance 4.5 and variance 5.
    const rows = [1, 8, 8, 8].map((y, i) => ({ x: 2 ** i, y }));
    expect(fittedSlope(rows, 'x', 'y')).toBeCloseTo(0.9, 12);
  });

  test('spread and median', () => {
    expect([spread([2, 10, 4]), median([10, 9, 2]), median([10, 2, 4, 9])]).toEqual([5, 9, 6.5]);
  });

  test('unusable data give NaN', () => {
    const slope = (...rows) => fittedSlope(rows, 0, 1);
    expect([
      slope(),
      slope([1, 1]),
      slope([0.1, 1], [0.1, 2], [0.1, 4]),
      slope([1, 1], [2, 0]),
      slope([1, 1], [2, 2], [3]),
      spread([1]),
      spread([0, 1]),
      spread([1, Number.NaN]),
      median([]),
      median([1, 2, Number.NaN]),
    ]).toEqual(Array(10).fill(Number.NaN));
  });

  test('rows are filtered and grouped', () => {
    const [a, b, c] = [
      { p: 2, n: 8 },
      { p: 1, n: 8 },
      { p: 2, n: 16 },
    ];
    expect(rowsWhere([a, b, c], { p: 2, n: 8 })).toEqual([a]);
    expect(groupBy([a, b, c], 'p')).toEqual([
      [2, [a, c]],
      [1, [b]],
    ]);
    expect(seriesBy([a, b, c], 'n', 'p', 'p')[0]).toEqual({
      label: 'p = 2',
      x: [8, 16],
      y: [2, 2],
    });
  });
});

describe('selectStudies', () => {
  const ids = ['no-cut/rotation', 'no-cut/rotation-3d', 'phi-fem/flower'];
  const all = ids.map((id) => differences({ id }));
  const select = (...names) => selectStudies(all, names).map(({ id }) => id);

  test('takes ids and prefixes', () => {
    expect(select()).toEqual(ids);
    expect(select('no-cut')).toEqual(ids.slice(0, 2));
    expect(select('no-cut/rotation')).toEqual([ids[0]]);
    expect(select('phi', 'no-cut/', 'phi-fem/flower')).toEqual(ids);
  });

  test.each([
    ['nocut', 'Did you mean "no-cut"?'],
    ['phi-fem/flwoer', 'Did you mean "phi-fem/flower"?'],
    ['flower', 'Did you mean "phi-fem/flower"?'],
    ['zzz', 'Ids begin with: no-cut, phi-fem.'],
  ])('helps with the unknown id %s', (name, hint) => {
    expect(() => select('no-cut', name)).toThrow(hint);
  });
});
