// A triangle from one seed to each edge. Triangles may overlap and fold, since their signed
// Jacobians cancel the excess (Antolin, Wei and Buffa, "Robust numerical integration on curved
// polyhedra based on folded decompositions").

import { type Bezier, type CurvedPolygon, fanEdges, type Point } from '@cutfem/geometry';
import { fanTile, gentleParts } from '../curves/curve-tiles.js';
import { mapPoint } from '../frame.js';
import type { NamedRule, RuleRequest, Setting } from './named-rule.js';
import { addTile } from './named-rule.js';

export const SEED_SETTINGS: Readonly<Record<string, Setting>> = {
  seed: { words: ['min-cells', 'cell-origin'], takesPoint: true },
  seedIn: { words: ['space', 'cell'] },
};

/** The seed that the settings fix, in physical space. With `min-cells` there is none. */
export function givenSeed({ options: { seed, seedIn }, cell }: RuleRequest): Point | undefined {
  if (seed === 'cell-origin') return cell.vertex(0);
  if (typeof seed !== 'object') return undefined;
  return seedIn === 'cell' ? mapPoint(cell.frame, [seed[0], seed[1], seed[2] ?? 0]) : seed;
}

/** Trying every vertex of a long loop would take quadratic time. */
const MAX_TRIED = 16;

/** The vertex that most straight edges pass through. */
function thriftiestVertex({ loops }: CurvedPolygon, noise: number): Point {
  const isStraight = (edge: Bezier): boolean => edge.degree === 1 || edge.bulge <= noise;
  const straight = loops.flat().filter(isStraight);
  const vertices = loops.flatMap((loop) =>
    loop.map((edge, k) => ({
      seed: edge.start,
      meeting: Number(isStraight(edge)) + Number(isStraight(loop.at(k - 1) as Bezier)),
    })),
  );
  const tried = vertices.sort((a, b) => b.meeting - a.meeting).slice(0, MAX_TRIED);
  const cells = tried.map(({ seed }) => fanEdges(straight, seed, noise).length);
  return tried[cells.indexOf(Math.min(...cells))].seed;
}

export const foldedFan: NamedRule = {
  name: 'folded-fan',
  settings: SEED_SETTINGS,

  planar(polygon, request, add) {
    const { options, noise } = request;
    const seed = givenSeed(request) ?? thriftiestVertex(polygon, noise);
    for (const curve of fanEdges(polygon.loops.flat(), seed, noise)) {
      for (const part of options.points ? [{ curve, bend: 0 }] : gentleParts(curve))
        addTile(fanTile(part, seed), request, add);
    }
  },
};
