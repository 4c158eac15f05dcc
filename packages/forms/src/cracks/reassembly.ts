// Reuses the matrices and loads of uncracked cells when the cracks move, after section 4.4 of
// Bodart, Cayol, Court and Koko, "XFEM-based fictitious domain method for linear elasticity model
// with crack".

import { ElementCache, sourcesIn, type Term, Watch, type WeakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import { checkEquationOptions } from '../equations/discretise.js';
import { elasticityEquation } from '../equations/elasticity/definition.js';
import { type ElasticityOptions, elasticity } from '../equations/functions.js';
import type { CrackCondition } from './conditions.js';

type Caches = Omit<NonNullable<Term['kept']>, 'keyOf'>;

/**
 * The most bytes that a cache of matrices or of loads may hold. Cells that do not fit are
 * integrated each time.
 */
const BUDGET = 2 ** 30;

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
  checkEquationOptions(elasticityEquation, options);
  const caches = new Map<string, Caches>();
  const sources = sourcesIn(options, options.data).filter((own) => typeof own !== 'function');
  const watch = new Watch(sources);
  let version = 0;
  let body: Pick<Domain, 'mesh' | 'shape' | 'divider' | 'rule'> | undefined;
  let latest: Caches | undefined;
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
      watch.update();
      if (watch.versionOf() !== version) caches.clear();
      version = watch.versionOf();
      const own = spaces[0].domain;
      const [elements] = own.interior.definition.elements;
      const keyOf = (index: number): number | undefined => {
        const cell = own.cellOf(elements[index]);
        const isTouched = own.isCracked(elements[index]) || own.elementsOf(cell).length > 1;
        return isTouched ? undefined : cell;
      };
      for (const [k, term] of form.terms.entries()) {
        if (term.measure !== own.interior) continue;
        const key = `${k} ${term.orders}`;
        latest = caches.get(key) ?? {
          matrices: new ElementCache(BUDGET),
          loads: new ElementCache(BUDGET),
        };
        latest.matrices.hits = 0;
        caches.set(key, latest);
        form.terms[k] = { ...term, kept: { ...latest, keyOf } };
      }
      // The caches are valid only for the present data. If those change, the form is rebuilt
      // without them.
      return form.dependOn(sources, () => elasticity(domain, { ...options, cracks }));
    },
    get reusedCells() {
      return latest?.matrices.hits ?? 0;
    },
  };
}
