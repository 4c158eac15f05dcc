import { InputError } from '@cutfem/expressions';
import { checkSize, type ShapeFile } from './shape-file.js';

export type { ShapeFile } from './shape-file.js';

interface Format {
  readonly name: string;
  readonly extensions: readonly string[];
  /** In MiB. */
  readonly limit: number;
  /** Each reader's code loads when it is first used. */
  read(bytes: Uint8Array): Promise<ShapeFile>;
}

const FORMATS: readonly Format[] = [
  {
    name: 'SVG',
    extensions: ['svg', 'svgz'],
    limit: 32,
    read: async (bytes) => (await import('./svg/index.js')).readSvg(bytes),
  },
  {
    name: 'DXF',
    extensions: ['dxf'],
    limit: 64,
    read: async (bytes) => (await import('./dxf/index.js')).readDxf(bytes),
  },
  {
    name: 'STL',
    extensions: ['stl', 'stla', 'stlb', 'ast'],
    limit: 320,
    read: async (bytes) => (await import('./stl/index.js')).readStl(bytes),
  },
  {
    name: 'STEP',
    extensions: ['step', 'stp', 'p21'],
    limit: 64,
    read: async (bytes) => (await import('./step/index.js')).readStep(bytes),
  },
];

function formatOf(name: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

/** The most bytes that a file of this name may have, if it is of a format that can be read. */
export function sizeLimitOf(name: string): number | undefined {
  const format = formatOf(name);
  return format && format.limit * 2 ** 20;
}

/** Reads an SVG, DXF, STL or STEP file. The extension of its `name` gives the format. */
export async function readShape(source: Uint8Array | string, name: string): Promise<ShapeFile> {
  try {
    const format = formatOf(name);
    if (!format) {
      const known = FORMATS.flatMap(({ extensions }) => extensions.map((own) => `.${own}`));
      throw new InputError(`The name of a geometry file ends in one of ${known.join(', ')}.`);
    }
    const bytes = typeof source === 'string' ? new TextEncoder().encode(source) : source;
    if (!(bytes instanceof Uint8Array))
      throw new InputError("Give the file's content, as bytes or as text.");
    checkSize(bytes, format.limit * 2 ** 20, format.name);
    return await format.read(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
