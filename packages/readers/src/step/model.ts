// The faces of the solid in a STEP file, as Open CASCADE holds them, in millimetres.

import { InputError } from '@cutfem/expressions';
import { partNameFrom } from '@cutfem/geometry';
import type { STEPControl_Reader, TopoDS_Face, TopoDS_Shape } from 'replicad-opencascadejs';
import { counted } from '../shape-file.js';
import type { Exchange } from './exchange.js';
import { type Kernel, partsOf } from './kernel.js';

export interface NamedFace {
  readonly face: TopoDS_Face;
  readonly name: string;
}

/** Loose faces are joined across gaps of this many millimetres. */
const SEWING_TOLERANCE = 1e-3;

/** The solids that loose faces make. Whether they close is checked with their edges. */
function sewnSolids(kernel: Kernel, shape: TopoDS_Shape): TopoDS_Shape[] {
  const sewing = new kernel.BRepBuilderAPI_Sewing(SEWING_TOLERANCE);
  sewing.Add(shape);
  sewing.Perform();
  return partsOf(kernel, sewing.SewedShape(), 'SHELL').map((shell) =>
    new kernel.ShapeFix_Solid().SolidFromShell(kernel.TopoDS.Shell(shell)),
  );
}

interface Body {
  readonly shape: TopoDS_Shape;
  /** What became of one of the file's faces. */
  heirsOf(face: TopoDS_Shape): TopoDS_Shape[];
}

/** The solids of an assembly may touch or overlap, and the faces between them must go. */
function united(kernel: Kernel, [first, ...others]: readonly TopoDS_Shape[]): Body {
  if (others.length === 0) return { shape: first, heirsOf: (face) => [face] };
  const listOf = (shapes: readonly TopoDS_Shape[]) => {
    const list = new kernel.NCollection_List_TopoDS_Shape();
    for (const shape of shapes) list.Append(shape);
    return list;
  };
  const fuse = new kernel.BRepAlgoAPI_Fuse();
  fuse.SetArguments(listOf([first]));
  fuse.SetTools(listOf(others));
  fuse.Build();
  if (!fuse.IsDone())
    throw new InputError(
      `Its ${others.length + 1} solids could not be united. Save one solid to a file.`,
    );
  return {
    shape: fuse.Shape(),
    heirsOf(face) {
      const heirs = [face];
      for (const list = fuse.Modified(face); list.Size() > 0; list.RemoveFirst())
        heirs.push(list.First());
      return heirs;
    },
  };
}

/** The faces that the file names, in every place where an assembly uses them. */
function labelsOf(
  reader: STEPControl_Reader,
  { faceNames }: Exchange,
  faces: readonly TopoDS_Shape[],
): [TopoDS_Shape, string][] {
  const model = reader.Model();
  return [...faceNames].flatMap(([id, label]) => {
    if (!reader.TransferOne(model.NextNumberForLabel(`#${id}`, 0, true))) return [];
    const own = reader.Shape(reader.NbShapes());
    return faces
      .filter((face) => face.IsPartner(own))
      .map((face): [TopoDS_Shape, string] => [face, label]);
  });
}

/** A face with no name in the file is `face1`, `face2` and so on, in the file's order. */
export function facesOf(kernel: Kernel, exchange: Exchange, notes: string[]): NamedFace[] {
  kernel.FS.writeFile('/part.step', exchange.text);
  const reader = new kernel.STEPControl_Reader();
  if (reader.ReadFile('/part.step') !== kernel.IFSelect_ReturnStatus.IFSelect_RetDone)
    throw new InputError('Open CASCADE cannot parse the file. It may be damaged.');
  reader.TransferRoots();
  const all = reader.OneShape();
  let solids = all.IsNull() ? [] : partsOf(kernel, all, 'SOLID');
  const lost = exchange.solidCount - solids.length;
  if (lost > 0 && solids.length > 0)
    notes.push(
      `Left out ${counted(lost, 'solid')} that no product uses, or that Open CASCADE could not read.`,
    );
  const loose = all.IsNull() ? 0 : partsOf(kernel, all, 'FACE', 'SOLID').length;
  if (solids.length === 0 && loose > 0) {
    solids = sewnSolids(kernel, all);
    notes.push(`The file has no solid, so its ${counted(loose, 'face')} were sewn into one.`);
  } else if (loose > 0) notes.push(`Ignored ${counted(loose, 'face')} outside any solid.`);
  const elsewhere = exchange.hasExternalParts
    ? ' It refers to other files, which are not opened.'
    : '';
  if (solids.length === 0 && lost > 0)
    throw new InputError('Open CASCADE could not read its solid. The file may be damaged.');
  if (solids.length === 0) throw new InputError(`The file has no solid.${elsewhere}`);
  if (elsewhere) notes.push(elsewhere.trim());
  if (solids.length > 1) notes.push(`United ${solids.length} solids.`);

  const body = united(kernel, solids);
  const labels = labelsOf(reader, exchange, partsOf(kernel, all, 'FACE')).flatMap(([face, label]) =>
    body.heirsOf(face).map((heir) => ({ heir, label })),
  );
  return partsOf(kernel, body.shape, 'FACE').map((face, k) => {
    const label = labels.find(({ heir }) => heir.IsSame(face))?.label;
    return {
      face: kernel.TopoDS.Face(face),
      name: label ? partNameFrom(label, 'face') : `face${k + 1}`,
    };
  });
}
