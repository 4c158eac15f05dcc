// Makes examples/angle-bracket.step, the part in docs/cad.md. Lengths are in mm.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './lib/workspace.mjs';

const { resolve } = createRequire(join(root, 'packages/readers/package.json'));
const { default: start } = await import(pathToFileURL(resolve('replicad-opencascadejs')));
const oc = await start({ print() {}, printErr() {} });

const [LENGTH, WIDTH, HEIGHT, THICKNESS] = [60, 40, 50, 8];

const point = (at) => new oc.gp_Pnt(...at);
const box = (corner, ...sides) => new oc.BRepPrimAPI_MakeBox(point(corner), ...sides).Shape();
const rod = (foot, axis, radius) =>
  new oc.BRepPrimAPI_MakeCylinder(
    new oc.gp_Ax2(point(foot), new oc.gp_Dir(...axis)),
    radius,
    50,
  ).Shape();
const without = (shape, tool) => new oc.BRepAlgoAPI_Cut(shape, tool).Shape();

/** Rounds the straight edges that have these middles. */
function rounded(shape, radius, middles) {
  const fillet = new oc.BRepFilletAPI_MakeFillet(shape, 'ChFi3d_Rational');
  for (const all = new oc.TopExp_Explorer(shape, 'TopAbs_EDGE'); all.More(); all.Next()) {
    const edge = oc.TopoDS.Edge(all.Current());
    const curve = new oc.BRepAdaptor_Curve(edge);
    const middle = curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2);
    if (middles.some((at) => middle.Distance(point(at)) < 1e-6)) fillet.Add(radius, edge);
  }
  return fillet.Shape();
}

const sides = [-WIDTH / 2, WIDTH / 2];
const blank = box([0, -WIDTH / 2, 0], LENGTH, WIDTH, HEIGHT);
let part = without(blank, box([THICKNESS, -WIDTH, THICKNESS], LENGTH, 2 * WIDTH, HEIGHT));
part = rounded(part, 8, [[THICKNESS, 0, THICKNESS]]);
part = rounded(
  part,
  12,
  sides.map((y) => [LENGTH, y, THICKNESS / 2]),
);
part = without(part, rod([44, 0, -1], [0, 0, 1], 7));
for (const y of [-10, 10]) part = without(part, rod([-1, y, 38], [1, 0, 0], 4));

const writer = new oc.STEPControl_Writer();
writer.Transfer(part, 'STEPControl_AsIs', true, new oc.Message_ProgressRange());
writer.Write('/part.step');
const text = oc.FS.readFile('/part.step', { encoding: 'utf8' })
  .replace(/FILE_DESCRIPTION\([^;]*;1'\);/, "FILE_DESCRIPTION(('An angle bracket'),'2;1');")
  .replace(/FILE_NAME\([^;]*;/, "FILE_NAME('angle-bracket','',(''),(''),'','','');")
  .replace(/'Open CASCADE STEP translator[^']*'/g, "'angle-bracket'");
writeFileSync(join(root, 'examples/angle-bracket.step'), text);
