// Divides a shape into materials: the parts between the jumps of some formulas, and on either side of
// an interface. Each is then cut from the mesh as a shape of its own.

import {
  add,
  apply,
  balanced,
  compilePoint,
  constant,
  InputError,
  isConstant,
  neg,
  rewrite,
  type Scalar,
  sub,
  ZERO,
} from '@cutfem/expressions';
import {
  type BoundaryPiece,
  boundaryPiecesOf,
  Composite,
  clearanceOf,
  Leaf,
  LevelSet,
  type Point,
  Region,
  type Shape,
  Solid,
  space,
  steepness,
} from '@cutfem/geometry';
import { boxOfMesh } from '../background/boxes.js';
import type { Mesh } from '../background/mesh.js';
import { nodesOfPosition } from '../measures/data-features.js';
import { Steps, type StepValues, withSharedNodes } from './steps.js';

/** How far beyond a surface a level set is looked at, as a share of the box's distance from the origin. */
const STEP = 1e-11;
/** On a body, the surfaces between materials are moved by this many clearances, and so miss its own level sets too. */
const SHIFT = 4;
/** A direction, and a place in a box, that no symmetry singles out. */
const GENERIC = [0.618, 0.414, 0.732];

/** Whether a kind of shape can be divided. */
export function takesMaterials(shape: Shape | undefined): boolean {
  if (shape instanceof LevelSet) return !shape.interpolationDegree;
  return !shape || shape instanceof Region || shape instanceof Solid || shape instanceof Composite;
}

/**
 * A function whose zeros are moved by a hair. They often lie on a face of the body, and then move out
 * of it, so that the face keeps its name and no film is left on it. `isPeriodic` counts all whole numbers as zeros.
 */
function shifted(
  f: Scalar,
  body: Composite['body'],
  pieces: readonly BoundaryPiece[],
  isPeriodic = false,
): Scalar {
  const shift = SHIFT * clearanceOf(body) * steepness(new LevelSet(() => f), body.box);
  const leaf = new Leaf(f);
  const outwardness = pieces.reduce((sum, { point, normal, size }) => {
    const [value, ...slope] = leaf.jetAt(point);
    const isOn = Math.abs(value - (isPeriodic ? Math.round(value) : 0)) < shift;
    return isOn ? sum + size * Math.sign(space.dot(slope, normal)) : sum;
  }, 0);
  // Otherwise the two faces of a layer move the same way, whichever sign each has, and it keeps its thickness.
  const [, ...slope] = leaf.jetAt(
    GENERIC.map((t, i) => (body.box[i] ? (1 - t) * body.box[i][0] + t * body.box[i][1] : 0)),
  );
  return add(f, constant((outwardness || space.dot(slope, GENERIC)) > 0 ? -shift : shift));
}

/** Negative where a step has one of its values. */
function regionOf(step: Scalar, value: number, all: readonly number[]): Scalar {
  const gaps = all
    .map((other) => Math.abs(other - value))
    .filter((gap) => gap > 1e-11 * Math.abs(value));
  const margin = Math.min(Math.max(Math.abs(value), 1), ...gaps) / 2;
  return apply(
    'select',
    apply('less', apply('abs', sub(step, constant(value))), constant(margin)),
    constant(-1),
    constant(1),
  );
}

export class Materials {
  /** Each material's part of the shape. Some may be empty. */
  readonly shapes: readonly Shape[];
  /** By material: 1 if it lies where the interface's level set is positive, and else 0. */
  readonly sides: readonly number[];
  /** Whether the surfaces between them have been moved off a body's faces. */
  readonly isShifted: boolean;
  /** How far beyond a surface `materialBeyond` must look, in the mesh's coordinates. */
  readonly step: number;
  private readonly values: readonly StepValues[];
  private readonly isInterpolated: boolean;
  /** Each material's level set, and then the shape's if it is one. */
  private readonly evaluate: (point: Point) => Float64Array;
  /** Numbers that are equal for equal graphs, which need not be the same objects. */
  private readonly numbers = new Map<string, number>();
  private readonly settled = new Map<number, number[]>();

  /** It is `undefined` if nothing divides the shape, or if formulas have too many jumps to follow. */
  static of(
    mesh: Mesh,
    shape: Shape | undefined,
    divider: LevelSet | undefined,
    formulas: readonly Scalar[],
  ): Materials | undefined {
    const steps = new Steps(withSharedNodes(formulas));
    const found = steps.switches.length > 0 ? steps.valuesIn(...boxOfMesh(mesh)) : undefined;
    const values = found?.filter((own) =>
      steps.outermost.every((node) => Number.isFinite(own.get(node))),
    );
    const isDivided = values && values.length > 1 && values.length === found?.length;
    if (!isDivided && !divider) return undefined;
    if (!takesMaterials(shape) || (divider?.interpolationDegree && (shape || isDivided)))
      throw new InputError(
        'Only a region, a solid or a level set that is not interpolated can be divided, and only by such a level set.',
        { subject: divider ? 'interface' : 'materials' },
      );
    return new Materials(
      mesh,
      shape,
      divider,
      isDivided ? steps : new Steps([]),
      isDivided ? values : [new Map()],
    );
  }

  private constructor(
    { dim, extent }: Mesh,
    shape: Shape | undefined,
    divider: LevelSet | undefined,
    steps: Steps,
    values: readonly StepValues[],
  ) {
    const composite =
      shape instanceof Region || shape instanceof Solid
        ? new Composite(shape)
        : shape instanceof Composite
          ? shape
          : undefined;
    const pieces = composite ? boundaryPiecesOf(composite) : [];
    const moved = (f: Scalar, isPeriodic = false): Scalar =>
      composite ? shifted(f, composite.body, pieces, isPeriodic) : f;
    const outermost = withSharedNodes(
      steps.outermost.map((step) =>
        rewrite(step, (node, [a, b]) => {
          if (!composite || !steps.switches.includes(node)) return undefined;
          return node.op === 'floor'
            ? apply('floor', moved(a, true))
            : apply('less', moved(sub(a, b)), ZERO);
        }),
      ),
    );
    const phi = divider && moved(divider.expression(dim));
    const halves = phi ? [[phi], [neg(phi)]] : [[]];
    const regions = halves.flatMap((half) =>
      values.map((own) => {
        const ofSteps = steps.outermost.map((step, k) =>
          regionOf(
            outermost[k],
            own.get(step) as number,
            values.map((other) => other.get(step) as number),
          ),
        );
        return balanced('max', [...half, ...ofSteps]);
      }),
    );
    this.values = halves.flatMap(() => values);
    this.sides = halves.flatMap((_, side) => values.map(() => side));
    this.shapes = regions.map((region) => {
      const own = new LevelSet(() => region, divider?.interpolationDegree);
      if (!composite) return shape ? (shape as LevelSet).intersect(own) : own;
      const [inside, outside] = [composite.inside, composite.outside].map((part) =>
        part instanceof LevelSet ? part.intersect(own) : part && own,
      );
      return new Composite(composite.body, inside, outside);
    });
    this.isInterpolated = !!divider?.interpolationDegree;
    this.isShifted = composite !== undefined;
    this.step = composite ? clearanceOf(composite.body) : STEP * Math.max(...extent);
    const code = compilePoint([
      ...regions,
      shape instanceof LevelSet ? shape.expression(dim) : constant(-1),
    ]);
    const out = new Float64Array(regions.length + 1);
    this.evaluate = ([x, y, z]) => {
      code(x, y, z, out);
      return out;
    };
    for (const [node, number] of this.numbered(steps.all)) {
      if (this.values.every((own) => own.has(node)))
        this.settled.set(
          number,
          this.values.map((own) => own.get(node) as number),
        );
    }
  }

  /** The material at a point that lies a `step` beyond the surface of another, or −1 if the shape has ended there. */
  materialBeyond(own: number, point: Point): number {
    // An interpolant's surface is not the formula's, and it divides a whole box in two.
    if (this.isInterpolated) return 1 - own;
    const levels = this.evaluate(point);
    if (!(levels[levels.length - 1] < 0)) return -1;
    const found = levels.findIndex((level, k) => level < 0 && k < this.shapes.length);
    return found === own ? -1 : found;
  }

  /** The nodes of some formulas that are constant in each material, with those constants. */
  constantsIn(formulas: readonly Scalar[]): Map<Scalar, readonly number[]> {
    const found = new Map<Scalar, readonly number[]>();
    for (const [node, number] of this.settled.size > 0 ? this.numbered(formulas) : []) {
      const values = this.settled.get(number);
      if (values) found.set(node, values);
    }
    return found;
  }

  private numbered(formulas: readonly Scalar[]): Map<Scalar, number> {
    const { numbers } = this;
    const found = new Map<Scalar, number>();
    for (const node of nodesOfPosition(formulas)) {
      const args = node.args.map((arg) =>
        isConstant(arg) ? `=${arg.value}` : `${found.get(arg)}`,
      );
      if (node.op === 'add' || node.op === 'mul') args.sort();
      const key = node.variable?.key ?? `${node.op} ${args}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      found.set(node, numbers.get(key) as number);
    }
    return found;
  }
}
