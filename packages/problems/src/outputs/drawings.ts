import {
  type Data,
  type Drawing,
  draw,
  drawBoundary,
  type Field,
  velocityOf,
  type WeakForm,
} from '@cutfem/assembly';
import { type Domain, partsOf } from '@cutfem/meshes';
import type { Problem } from '../model/problem.js';

/** A solution, sampled for pictures and VTU files. */
export interface SolutionDrawings {
  /** The domain. */
  readonly drawing: Drawing;
  /** Its boundary, with the same fields. A surface in space has none drawn. */
  readonly boundary?: Drawing;
  /** The names of the boundary's `parts`, by their numbers. */
  readonly partNames: readonly string[];
  /** The fields that are worth a picture. */
  readonly pictured: readonly string[];
  /** The field that is a flow's velocity in the plane. */
  readonly velocity?: string;
  /** The field that is a solid's displacement. */
  readonly displacement?: string;
  /** Whether some of the grid's cells are halved. */
  readonly isRefined?: boolean;
}

interface Solution {
  readonly domain: Domain;
  /** The domain as the problem states it, before a method cuts it anew. */
  readonly stated: Domain;
  readonly form: WeakForm;
  readonly fields: Readonly<Record<string, Field>>;
  readonly data: Data;
}

export function drawSolution(
  { definition: { model, provenance } }: Problem,
  { domain, stated, form, fields, data }: Solution,
  detail?: number,
): SolutionDrawings {
  const whole = Object.keys(fields).filter((name) => {
    const { set, continuity } = fields[name].space;
    return set === domain.active && continuity !== 'global';
  });
  const drawn = Object.fromEntries(
    [...whole, ...(model.drawn ?? [])].map((name) => [name, data[name]]),
  );
  return {
    drawing: { ...draw(domain, drawn, { gridOf: stated, detail }), yDown: provenance.yDown },
    boundary: domain.dim === domain.spaceDim ? drawBoundary(domain, drawn, { detail }) : undefined,
    partNames: partsOf(domain.mesh, domain.shape).map((names) => [names].flat().join(', ')),
    pictured: [...whole, ...(model.pictured ?? [])],
    isRefined: domain.mesh.tree !== undefined,
    velocity: domain.spaceDim === 2 ? (model.velocity ?? velocityOf(form)) : undefined,
    displacement: model.displacement,
  };
}
