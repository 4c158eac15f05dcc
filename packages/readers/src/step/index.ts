import { decodeText, InputError } from '@cutfem/expressions';
import { Shell, Solid } from '@cutfem/geometry';
import type { ShapeFile } from '../shape-file.js';
import { Boundary } from './boundary.js';
import { readExchange } from './exchange.js';
import { startKernel } from './kernel.js';
import { facesOf } from './model.js';

/** Gaps below this share of the solid's size are not worth a note. */
const NOTABLE_GAP = 1e-6;

export async function readStep(bytes: Uint8Array): Promise<ShapeFile> {
  const exchange = readExchange(decodeText(bytes));
  const { name: unit, millimetres = 1 } = exchange.unit ?? {};
  const kernel = await startKernel();
  const notes: string[] = [];
  let boundary: Boundary;
  try {
    boundary = new Boundary(kernel, facesOf(kernel, exchange, notes), millimetres, notes);
  } catch (error) {
    // Its own exceptions are no `Error`s. A crash within it is one of WebAssembly, or a full stack,
    // which is a `RangeError`, or in Firefox an `InternalError`.
    if (error instanceof Error && !/^(Runtime|Range|Internal)Error$/.test(error.name)) throw error;
    throw new InputError('Open CASCADE failed on its geometry. The file may be damaged.');
  }
  const inMillimetres = new Solid(new Shell(boundary.faces, boundary.flaws));
  const shape = millimetres === 1 ? inMillimetres : inMillimetres.scale(1 / millimetres);
  const { gap } = shape.shell.flaws;
  if (gap > NOTABLE_GAP * Math.max(...shape.box.map(([low, high]) => high - low)))
    notes.push(
      `Its faces meet to within ${gap.toExponential(1)}${unit ? ` ${unit}` : ''}, which limits the digits of results.`,
    );
  return { shape, unit, notes };
}
