// Section 4.4 of Bodart, Cayol, Court and Koko, "XFEM-based fictitious domain method for linear
// elasticity model with crack", element by element.

import { ElementStore, type WeakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import { elasticity } from '../equations/discretise.js';
import type { ElasticityOptions } from '../equations/elasticity/problem.js';
import type { CrackCondition } from './conditions.js';

/** A body whose cracks move, from {@link localReassembly}. */
export interface LocalReassembly {
  /** As `elasticity(domain, options)`, perhaps with other conditions on the cracks. Every domain has the same mesh and shape. */
  formOn(domain: Domain, cracks?: readonly CrackCondition[]): WeakForm;
  /** How many cells the last assembly did not have to integrate. */
  readonly reusedCells: number;
}

/**
 * Elasticity in one body whose cracks move. The stiffness and load of each cell that no crack touches
 * are integrated once, and kept for the forms that follow.
 */
export function localReassembly(options: ElasticityOptions): LocalReassembly {
  const stores = new Map<string, ElementStore>();
  let body: Pick<Domain, 'mesh' | 'shape' | 'divider' | 'rule'> | undefined;
  let latest: ElementStore | undefined;
  return {
    formOn(domain, cracks = options.cracks) {
      const { mesh, shape, divider, rule } = domain;
      body ??= { mesh, shape, divider, rule };
      if (
        mesh !== body.mesh ||
        shape !== body.shape ||
        divider !== body.divider ||
        rule !== body.rule
      )
        throw new InputError(
          'Only the cracks may change: cut every domain from the same mesh and shape objects.',
        );
      const form = elasticity(domain, { ...options, cracks });
      const spaces = Object.values(form.fields).map(({ space }) => space);
      if (spaces.some(({ basis }) => basis.enrichment || basis.extension)) {
        throw new InputError(
          'Local reassembly needs functions that do not move with the cracks, as tip functions do. Use the method "glued-barbosa-hughes".',
        );
      }
      const { interior } = spaces[0].domain;
      const terms = form.terms.filter(({ measure }) => measure === interior);
      for (const [k, term] of terms.entries()) {
        const key = `${k} ${term.orders}`;
        latest = stores.get(key) ?? new ElementStore();
        stores.set(key, latest);
        form.stores.set(term, latest);
      }
      return form;
    },
    get reusedCells() {
      return latest?.reused ?? 0;
    },
  };
}
