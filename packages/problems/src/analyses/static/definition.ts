import type { Analysis } from '../analysis.js';

/** One solve. It has no keys, and so is what a file gets that asks for no other. */
export const staticAnalysis: Analysis = {
  name: 'static',
  keys: {},
  run: async (stage) => ({ solution: await stage.solve() }),
};
