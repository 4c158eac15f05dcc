// The element loop.

import type { BlockWriter } from '@cutfem/solvers';
import type { Term } from '../language/form.js';
import { ElementStore } from './element-store.js';
import type { LocalSystem } from './local-system.js';

/** Where one term's integrals go. */
export interface Destination {
  /** Takes minus the residual. */
  readonly rhs: Float64Array;
  /** One for each dense part, if the matrix is wanted. */
  readonly writers?: readonly BlockWriter[];
  /** 1 for each site whose rows are all repeats, and so are not stored. */
  readonly isRepeat?: Uint8Array;
  /** Takes the size of each site whose rule is made. */
  readonly sizes?: Float64Array;
  readonly store?: ElementStore;
}

/** A function that assembles a range of a term's sites. */
export function siteLoop(
  { measure, orders }: Term,
  local: LocalSystem,
  { rhs, writers, isRepeat, sizes, store }: Destination,
): (from: number, to: number) => void {
  const { size, unknowns, vector, matrix, parts, hasVector } = local;
  const read = measure.reader(...orders);
  const [elements] = measure.parts.elements;
  local.forgetMatrix();
  store?.start();
  return (from, to) => {
    for (let index = from; index < to; index++) {
      const isAdded = writers !== undefined && !isRepeat?.[index];
      if (!isAdded && !hasVector) continue;
      const key = store ? ElementStore.keyOf(measure.domain, elements[index]) : -1;
      let needsMatrix: boolean;
      if (store?.has(key)) needsMatrix = store.load(key, local);
      else {
        needsMatrix = isAdded && !local.matrixIsCurrent(index);
        if (needsMatrix || hasVector) {
          const site = read(index);
          if (sizes && site.shape < 0) sizes[index] = site.rule.total;
          if (site.rule.count === 0) continue;
          local.compute(site, hasVector, needsMatrix);
        }
        store?.keep(key, local, needsMatrix);
      }
      local.number(index);
      if (hasVector) for (let i = 0; i < size; i++) rhs[unknowns[i]] -= vector[i];
      if (!isAdded) continue;
      for (let k = 0; k < parts.length; k++)
        parts[k].addTo(writers[k], unknowns, matrix, !needsMatrix);
    }
  };
}
