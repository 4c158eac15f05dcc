// An analysis: the outputs for each of several extra sources. The matrix is factorised once.

import { parameter } from 'cutfem';
import { key } from 'cutfem/forms';

/** @type {import('cutfem/problems').Analysis} */
export const sourceSweep = {
  name: 'source sweep',
  keys: { extraSources: key.list('Constants to add to the source', key.number('One of them')) },
  async run({ domain, form, settings, prepare, outputsOf }) {
    const extra = parameter(0);
    form.add(domain.interior, '-extra*v', { data: { extra } });
    const prepared = await prepare();
    const rows = [];
    for (const value of /** @type {number[]} */ (settings.extraSources)) {
      extra.value = value;
      rows.push({ extra: value, ...outputsOf(await prepared.solve()) });
    }
    extra.value = 0;
    const sweep = { caption: 'The outputs for each extra source', rows };
    return { solution: await prepared.solve(), tables: { sweep } };
  },
};
