import type { Partition } from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { coefficientOf } from '../system/unknowns.js';

/** The unknowns that give each component the mean of its strong Dirichlet values, unless all are zero. */
export function dirichletMeans(form: WeakForm, partition: Partition): Float64Array | undefined {
  const { blocks, offset, isLifted } = form.unknowns;
  const x = new Float64Array(form.size);
  let isZero = true;
  for (const block of blocks) {
    const { name, space, offset: first } = block.field;
    const { perNode, basis } = space;
    // The coefficients of these spaces are not their values.
    if (!form.field(name).fixed || basis.components || basis.enrichment) continue;
    // The sum of each component, and then its count.
    const own = new Float64Array(2 * perNode);
    for (let i = 0; i < space.size; i++) {
      if (!isLifted?.[first + i]) continue;
      own[i % perNode] += offset?.[first + i] ?? 0;
      own[perNode + (i % perNode)]++;
    }
    const totals = partition.sum(own);
    isZero &&= !totals.subarray(0, perNode).some(Boolean);
    for (let k = block.start; k < block.start + block.size; k++) {
      const component = coefficientOf(block, k) % perNode;
      x[k] = totals[component] / (totals[perNode + component] || 1);
    }
  }
  return isZero ? undefined : x;
}
