import { zlibSync } from 'fflate';
import { Base64 } from 'js-base64';
import { concatUint8Arrays, stringToUint8Array } from 'uint8array-extras';
import type { Drawing, PointField } from './data.js';
import { checkDrawing } from './drawing.js';
import { escapeXml } from './xml.js';

const VTK_TRIANGLE = 5;
const VTK_TETRA = 10;
const BLOCK_BYTES = 1 << 20;
/** Base 64 is written in pieces, since a large array would exceed the longest string. A multiple of 3 needs no padding. */
const PIECE_BYTES = 3 << 20;

/**
 * A VTK unstructured grid with zlib-compressed binary arrays in full precision. Points, vectors
 * and tensors in 2D are padded with zeros to 3D, which ParaView needs to warp and glyph.
 */
export function vtu(drawing: Drawing): Uint8Array {
  checkDrawing(drawing);
  const { dim, spaceDim = dim, points, simplices } = drawing;
  const cells = simplices.length / (dim + 1);
  const offsets = new Int32Array(cells).map((_, cell) => (cell + 1) * (dim + 1));
  const types = new Uint8Array(cells).fill(dim === 2 ? VTK_TRIANGLE : VTK_TETRA);
  const fieldArray = (field: PointField): string[] => {
    const { name, components, values } = spaceDim === 2 ? padded(field) : field;
    return dataArray(name, 'Float64', components, values);
  };
  const texts = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian"',
    ' header_type="UInt32" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n',
    `<Piece NumberOfPoints="${points.length / spaceDim}" NumberOfCells="${cells}">\n<Points>\n`,
    ...fieldArray({ name: 'Points', components: spaceDim, values: points }),
    '</Points>\n<Cells>\n',
    ...dataArray('connectivity', 'Int32', 1, simplices),
    ...dataArray('offsets', 'Int32', 1, offsets),
    ...dataArray('types', 'UInt8', 1, types),
    `</Cells>\n<PointData${activeFields(drawing)}>\n`,
    ...drawing.fields.flatMap(fieldArray),
    '</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ];
  return concatUint8Arrays(texts.map(stringToUint8Array));
}

/** Names the fields that a viewer colours and warps by until told otherwise. */
function activeFields({ dim, spaceDim = dim, fields }: Drawing): string {
  return Object.entries({ Scalars: 1, Vectors: spaceDim, Tensors: spaceDim ** 2 })
    .map(([role, components]) => {
      const field = fields.find((candidate) => candidate.components === components);
      return field ? ` ${role}="${escapeXml(field.name)}"` : '';
    })
    .join('');
}

function padded(field: PointField): PointField {
  if (field.components !== 2 && field.components !== 4) return field;
  const components = field.components === 2 ? 3 : 9;
  const slots = field.components === 2 ? [0, 1] : [0, 1, 3, 4];
  const count = field.values.length / slots.length;
  const values = new Float64Array(count * components);
  for (let point = 0; point < count; point++) {
    for (let k = 0; k < slots.length; k++) {
      values[point * components + slots[k]] = field.values[point * slots.length + k];
    }
  }
  return { name: field.name, components, values };
}

function dataArray(
  name: string,
  type: string,
  components: number,
  data: ArrayBufferView,
): string[] {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const blocks = piecesOf(bytes, BLOCK_BYTES).map((block) => zlibSync(block, { level: 1 }));
  // VTK's header: block count, block size, size of the last block, then each compressed size.
  const lastSize = bytes.length - (blocks.length - 1) * BLOCK_BYTES;
  const sizes = blocks.map((block) => block.length);
  const header = Uint32Array.from([blocks.length, BLOCK_BYTES, lastSize, ...sizes]);
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return [
    `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="binary">`,
    Base64.fromUint8Array(new Uint8Array(header.buffer)),
    ...piecesOf(concatUint8Arrays(blocks), PIECE_BYTES).map((piece) =>
      Base64.fromUint8Array(piece),
    ),
    '</DataArray>\n',
  ];
}

function piecesOf(bytes: Uint8Array, size: number): Uint8Array[] {
  const length = Math.ceil(bytes.length / size);
  return Array.from({ length }, (_, k) => bytes.subarray(k * size, (k + 1) * size));
}

/** The file that joins the VTU files of a drawing's pieces. `drawing` is any one of those. */
export function pvtu(drawing: Drawing, pieces: readonly string[]): string {
  const { dim, spaceDim = dim } = drawing;
  const array = (field: PointField): string => {
    const { name, components } =
      spaceDim === 2 ? padded({ ...field, values: new Float64Array() }) : field;
    return `<PDataArray type="Float64" Name="${escapeXml(name)}" NumberOfComponents="${components}"/>`;
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    '<PUnstructuredGrid GhostLevel="0">',
    '<PPoints><PDataArray type="Float64" Name="Points" NumberOfComponents="3"/></PPoints>',
    `<PPointData${activeFields(drawing)}>`,
    ...drawing.fields.map(array),
    '</PPointData>',
    ...pieces.map((piece) => `<Piece Source="${escapeXml(piece)}"/>`),
    '</PUnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}
