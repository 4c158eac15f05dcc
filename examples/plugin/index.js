// cutfem solve wave.yaml --plugin ./index.js

import { convex } from './convex.js';
import { helmholtz } from './helmholtz.js';
import { boundaryPenalty } from './penalty.js';
import { serendipity } from './serendipity.js';
import { sourceSweep } from './sweep.js';

/** @type {import('cutfem/problems').Plugin} */
export default {
  equations: [helmholtz],
  methods: { poisson: [boundaryPenalty] },
  families: { serendipity },
  shapes: { convex },
  analyses: [sourceSweep],
};
