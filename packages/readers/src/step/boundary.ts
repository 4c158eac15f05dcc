// Open CASCADE's faces as our own.

import { formatPoint, InputError } from '@cutfem/expressions';
import { type Face, type Flaws, flipped, space } from '@cutfem/geometry';
import type { TopoDS_Face } from 'replicad-opencascadejs';
import { counted } from '../shape-file.js';
import { Chart, coordinatesOf } from './chart.js';
import { Edge } from './edges.js';
import { type Kernel, partsOf, ShapeNumbers } from './kernel.js';
import type { NamedFace } from './model.js';
import { type Accuracy, facesWithin } from './spans.js';
import { trianglesOn } from './triangles.js';
import { closedLoop, snapped } from './trim.js';

// As shares of the solid's size.
/** Surfaces are followed this closely. */
const NOISE = 1e-9;
/** And edges this closely, unless their own curves are farther from their faces. */
const EDGE_TOLERANCE = 1e-8;
/** A wire with a wider gap than this, and than its edges' tolerance, does not close. */
const MAX_GAP = 1e-4;
const DEFLECTION = 2e-6;

interface Use {
  readonly edge: Edge;
  /** The same in both faces of the edge. */
  readonly number: number;
  readonly tolerance: number;
}

interface Wired extends NamedFace {
  /** In its surface's own sense. */
  readonly forward: TopoDS_Face;
  readonly chart: Chart;
  readonly wires: readonly (readonly Use[])[];
}

/** The size of the faces, and their largest coordinate. */
function measure(kernel: Kernel, faces: readonly NamedFace[]): { size: number; scale: number } {
  const box = new kernel.Bnd_Box();
  for (const { face } of faces) kernel.BRepBndLib.Add(face, box, false);
  const [low, high] = [box.CornerMin(), box.CornerMax()].map(coordinatesOf);
  const size = space.gap(low, high);
  if (!(size < 1e50)) throw new InputError('The solid has a face without bounds.');
  return { size, scale: Math.max(...[...low, ...high].map(Math.abs)) };
}

export class Boundary {
  readonly faces: Face[] = [];
  private readonly size: number;
  private readonly accuracy: Accuracy;
  private readonly numbers: ShapeNumbers;
  /** By edge: how far its curve lies from either face. */
  private readonly slacks = new Map<number, number>();
  private gap = 0;

  /** All lengths are in millimetres, and `millimetres` is the unit of those in messages. */
  constructor(
    private readonly kernel: Kernel,
    given: readonly NamedFace[],
    private readonly millimetres: number,
    notes: string[],
  ) {
    const { size, scale } = measure(kernel, given);
    this.size = size;
    this.accuracy = { noise: Math.max(NOISE * size, 1e-12 * scale), scale };
    this.numbers = new ShapeNumbers(kernel);
    const wired = given.map((face) => this.wire(face));
    this.checkClosed(wired.flatMap(({ wires }) => wires.flat()));
    const triangulated: string[] = [];
    let roughArea = 0;
    for (const own of wired) {
      let faces = this.exactFaces(own);
      if (!faces) {
        const rough = this.roughFaces(own);
        triangulated.push(own.name);
        roughArea += rough.area;
        faces = rough.faces;
      }
      const isReversed = own.face.Orientation() === kernel.TopAbs_Orientation.TopAbs_REVERSED;
      for (const face of faces)
        this.faces.push({ ...(isReversed ? flipped(face) : face), name: own.name });
    }
    if (triangulated.length === 0) return;
    const error = (roughArea * DEFLECTION * size) / millimetres ** 3;
    notes.push(
      `Triangles stand for ${counted(triangulated.length, 'face')} whose trimming curves do not close ` +
        `(${triangulated.slice(0, 8).join(', ')}). That changes the volume by at most about ${error.toExponential(0)}.`,
    );
  }

  get flaws(): Flaws {
    const { noise } = this.accuracy;
    return { noise, gap: Math.max(this.gap, noise) };
  }

  private wire(named: NamedFace): Wired {
    const { kernel, slacks } = this;
    const { TopAbs_FORWARD, TopAbs_REVERSED } = kernel.TopAbs_Orientation;
    const forward = kernel.TopoDS.Face(named.face.Oriented(TopAbs_FORWARD));
    const chart = new Chart(kernel, forward);
    const wires = partsOf(kernel, forward, 'WIRE').map((wire) =>
      partsOf(kernel, wire, 'EDGE')
        .filter(
          (edge) => edge.Orientation() === TopAbs_FORWARD || edge.Orientation() === TopAbs_REVERSED,
        )
        .map((shape): Use => {
          const own = kernel.TopoDS.Edge(shape);
          const edge = new Edge(kernel, own, forward, chart, this.accuracy.noise);
          const number = this.numbers.of(shape);
          slacks.set(number, Math.max(slacks.get(number) ?? 0, edge.slack));
          return { edge, number, tolerance: kernel.BRep_Tool.Tolerance(own) };
        }),
    );
    return { ...named, forward, chart, wires: wires.filter(({ length }) => length > 0) };
  }

  private checkClosed(uses: readonly Use[]): void {
    const free = new Map<number, Edge>();
    for (const { edge, number } of uses)
      if (!edge.isPole && !free.delete(number)) free.set(number, edge);
    if (free.size === 0) return;
    const places = [...free.values()]
      .slice(0, 3)
      .map(({ middle }) => formatPoint(middle.map((x) => x / this.millimetres)));
    throw new InputError(
      `The surface is open, so it bounds no solid. It has ${counted(free.size, 'free edge')}, as at ${places.join(', ')}.`,
    );
  }

  private exactFaces({ chart, wires }: Wired): Face[] | undefined {
    const { size, accuracy } = this;
    const least = Math.max(EDGE_TOLERANCE * size, accuracy.noise);
    const slackOf = ({ number }: Use): number => this.slacks.get(number) as number;
    const closed = wires.map((uses) =>
      closedLoop(
        uses.map((use) => use.edge.curves(Math.max(least, slackOf(use) / 4))),
        least,
      ),
    );
    const uses = wires.flat();
    const gap = Math.max(0, ...closed.map((own) => own.gap));
    const allowed = Math.max(MAX_GAP * size, ...uses.map(({ tolerance }) => 10 * tolerance));
    if (!(gap <= allowed)) return undefined;
    const knots = [chart.knots(0), chart.knots(1)];
    const loops = snapped(
      closed.map(({ loop }) => loop),
      knots,
      least,
    ).filter(({ length }) => length > 0);
    const slack = Math.max(least, gap, ...uses.map(slackOf));
    this.gap = Math.max(this.gap, 2 * slack);
    if (loops.length === 0) return wires.length > 0 ? [] : undefined;
    return facesWithin(chart, loops, knots, slack, accuracy);
  }

  private roughFaces({ forward, name }: Wired): { faces: Face[]; area: number } {
    const found = trianglesOn(this.kernel, forward, DEFLECTION * this.size);
    this.gap = Math.max(this.gap, 4 * DEFLECTION * this.size);
    if (found.faces.length > 0) return found;
    throw new InputError(`The face "${name}" is damaged: its edges bound no part of its surface.`);
  }
}
