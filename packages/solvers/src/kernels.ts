// The WebAssembly kernels, bound to a memory.

import { once } from '@cutfem/expressions';
import { FUSED, PLAIN } from './generated/binary.js';

/** The functions of `kernels/`, where each is documented. Pointers are byte offsets. */
export type Kernels = Record<
  | 'addProduct'
  | 'addTransposedProduct'
  | 'packFactors'
  | 'rankUpdate'
  | 'clearColumns'
  | 'packColumns'
  | 'extendAdd'
  | 'takePivots'
  | 'substitute'
  | 'multiply'
  | 'addTransposed'
  | 'absoluteSums'
  | 'stencilMultiply'
  | 'stencilAddTransposed'
  | 'stencilSweep'
  | 'blockResidual'
  | 'blockSolve'
  | 'addBlock'
  | 'polynomialRows'
  | 'productRows'
  | 'weightRows'
  | 'addRowProducts',
  (...args: number[]) => number
>;

const decode = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

function compile(kind: 'own' | 'shared'): WebAssembly.Module {
  // Node 20 has WebAssembly's fused multiply-add only behind a flag.
  const canFuse = WebAssembly.validate(decode(FUSED.own));
  return new WebAssembly.Module(decode((canFuse ? FUSED : PLAIN)[kind]));
}

const ownModule = once(() => compile('own'));
const sharedModule = once(() => compile('shared'));

export function bindKernels(memory: WebAssembly.Memory, isShared: boolean): Kernels {
  const module = isShared ? sharedModule() : ownModule();
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}

/** A memory, as a job's data name it. Another thread receives `id` and `memory`, and binds its own kernels. */
export class ArenaHandle {
  readonly #kernels: Kernels;

  /** `id` is the number that a pool gave to a shared memory. */
  constructor(
    readonly memory: WebAssembly.Memory,
    readonly id?: number,
  ) {
    this.#kernels = bindKernels(memory, id !== undefined);
  }

  /** Only on the thread that made it. */
  get kernels(): Kernels {
    return this.#kernels;
  }
}

/** Gives a task the kernels on a memory, on whichever thread it runs. */
export type KernelsOn = (handle: ArenaHandle) => Kernels;

export const ownKernels: KernelsOn = (handle) => handle.kernels;
