// What the solvers are told of a form's unknowns: where they lie, and which multigrid suits them.

import { once } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import type {
  Coordinates,
  FieldLayout,
  LatticeLayout,
  LinearOptions,
  SaddlePointLayout,
  SparseMatrix,
} from '@cutfem/solvers';
import { latticeLayout, perUnknown, type Space } from '@cutfem/spaces';
import { isDiffusive, isPressure } from '../language/field-roles.js';
import { type WeakForm, weakForm } from '../language/form.js';
import { traceOrder } from '../language/order.js';
import { assemble } from '../system/assemble.js';
import { atUnknowns, type Block } from '../system/unknowns.js';

/** Each global unknown costs the block preconditioner a vector. */
const MAX_BORDER = 64;

/** The position of each of a form's unknowns, one array per axis. */
export function coordinatesOf(form: WeakForm): Coordinates {
  const { blocks } = form.unknowns;
  return blocks[0].field.space.domain.mesh.box.map((_, axis) => {
    const all = new Float64Array(form.size);
    for (const block of blocks) {
      const { space } = block.field;
      all.set(atUnknowns(block, perUnknown(space, space.coordinates[axis])), block.start);
    }
    return all;
  });
}

function picked(
  layout: LatticeLayout,
  pick: <T extends Float64Array | Uint8Array | Int32Array>(values: T) => T,
): LatticeLayout {
  const { positions, components, nearCut } = layout;
  return {
    ...layout,
    positions: positions.map(pick),
    components: pick(components),
    nearCut: pick(nearCut),
    onSlivers: layout.onSlivers && pick(layout.onSlivers),
    levels: layout.levels && pick(layout.levels),
  };
}

function layoutOf(block: Block): LatticeLayout {
  return picked(latticeLayout(block.field.space), (values) => atUnknowns(block, values));
}

function componentLayouts(block: Block): FieldLayout[] {
  const whole = layoutOf(block);
  const { perNode: components } = block.field.space;
  const all = new Int32Array(block.size).map((_, i) => i);
  return Array.from({ length: components }, (_, c) => {
    const own = all.filter((i) => whole.components[i] % components === c);
    const part = { ...block, size: own.length, coefficients: own };
    return {
      rows: own.map((i) => block.start + i),
      layout: picked(whole, (values) => atUnknowns(part, values)),
    };
  });
}

function massMatrix(space: Space): SparseMatrix {
  const form = weakForm({ fields: { p: { space, test: 'q' } } });
  form.add(space.domain.interior.on(space.set), 'p*q');
  return assemble(form).matrix;
}

function multiplierMass(owner: WeakForm, blocks: readonly Block[]): SparseMatrix {
  const fields = Object.fromEntries(blocks.map(({ field: { name } }) => [name, owner.field(name)]));
  const form = weakForm({ fields });
  for (const [name, { space, test, multiplierOn }] of Object.entries(fields)) {
    const measure = multiplierOn as Measure;
    const product = `inner(${name}, ${test})`;
    form.add(measure, measure.definition.isInterface ? `minus(${product})` : product, {
      order: traceOrder(measure, space.degree),
    });
  }
  return assemble(form).matrix;
}

function saddlePointLayout(
  form: WeakForm,
  velocity: Block,
  pressure: Block,
  border: Int32Array,
): SaddlePointLayout {
  const isViscous = isDiffusive(form, velocity.field.name);
  return {
    velocity: componentLayouts(velocity),
    pressure: componentLayouts(pressure)[0],
    border,
    mass: isViscous ? massMatrix(pressure.field.space) : undefined,
  };
}

/**
 * Whether a field can be the velocity of the block preconditioner. Multigrid coarsens each
 * component alone, so a Raviart–Thomas field qualifies only if it has no viscous term.
 */
function isVelocity(form: WeakForm, block: Block): boolean {
  const { components, perNode, continuity, domain } = block.field.space;
  if (components !== domain.dim || continuity === 'discontinuous') return false;
  return perNode > 1 || !isDiffusive(form, block.field.name);
}

/**
 * What the solvers may ask about a form's unknowns. Each answer is computed when it is first asked
 * for.
 */
export function layoutsOf(
  form: WeakForm,
): Pick<LinearOptions, 'coordinates' | 'layout' | 'saddlePoint' | 'dual'> {
  const { blocks } = form.unknowns;
  const coordinates = once(() => coordinatesOf(form));
  const first = blocks.findLastIndex(({ field }) => !form.field(field.name).multiplierOn) + 1;
  if (first > 0 && first < blocks.length)
    return { coordinates, dual: once(() => ({ mass: multiplierMass(form, blocks.slice(first)) })) };
  if (blocks.some(({ field }) => field.space.basis.enrichment)) return { coordinates };
  if (blocks.length === 1) {
    const isNodal = blocks[0].field.space.continuity === 'continuous';
    return { coordinates, layout: isNodal ? once(() => layoutOf(blocks[0])) : undefined };
  }
  const fields = blocks.filter(({ field }) => field.space.continuity !== 'global');
  const border = blocks
    .filter((block) => !fields.includes(block))
    .flatMap(({ start, size }) => Array.from({ length: size }, (_, k) => start + k));
  const velocity = fields.find((block) => isVelocity(form, block));
  const pressure = fields.find(
    ({ field: { name, space } }) =>
      isPressure(form, name) && space.set === velocity?.field.space.set && !form.field(name).fixed,
  );
  if (!velocity || !pressure || fields.length > 2 || border.length > MAX_BORDER)
    return { coordinates };
  const saddlePoint = once(() =>
    saddlePointLayout(form, velocity, pressure, Int32Array.from(border)),
  );
  return { coordinates, saddlePoint };
}
