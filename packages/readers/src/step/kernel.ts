// Open CASCADE, an optional dependency. Each file gets an instance of its own, so nothing is freed
// by hand and a file that breaks one does no harm to the next. It sees no files but the one it is given.

import { InputError } from '@cutfem/expressions';
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs';

export type Kernel = OpenCascadeInstance;

export async function startKernel(): Promise<Kernel> {
  const { default: start } = await import('replicad-opencascadejs').catch(() => {
    throw new InputError(
      'Reading STEP needs Open CASCADE, which is not installed. Run: npm install replicad-opencascadejs@1.1.0',
    );
  });
  const quiet = (): void => {};
  return start({ print: quiet, printErr: quiet });
}

type Kind = 'SOLID' | 'SHELL' | 'FACE' | 'WIRE' | 'EDGE';

/** The parts of a shape of one kind, in the file's order, leaving out any that belong to an `outside`. */
export function partsOf(
  kernel: Kernel,
  shape: TopoDS_Shape,
  kind: Kind,
  outside?: Kind,
): TopoDS_Shape[] {
  const kinds = kernel.TopAbs_ShapeEnum;
  const explorer = new kernel.TopExp_Explorer(
    shape,
    kinds[`TopAbs_${kind}`],
    kinds[`TopAbs_${outside ?? 'SHAPE'}`],
  );
  const parts: TopoDS_Shape[] = [];
  for (; explorer.More(); explorer.Next()) parts.push(explorer.Current());
  return parts;
}

/** Numbers shapes, giving one number to all uses of the same one. */
export class ShapeNumbers {
  private readonly byHash = new Map<number, { shape: TopoDS_Shape; number: number }[]>();
  private count = 0;

  constructor(private readonly kernel: Kernel) {}

  of(shape: TopoDS_Shape): number {
    const hash = this.kernel.ReplicadShapeHasher.HashCode(shape, 2 ** 30);
    const alike = this.byHash.get(hash) ?? [];
    const known = alike.find((other) => other.shape.IsSame(shape));
    if (known) return known.number;
    this.byHash.set(hash, [...alike, { shape, number: this.count }]);
    return this.count++;
  }
}
