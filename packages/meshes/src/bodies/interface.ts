// The measures of a domain of several materials. Each is cut as a shape of its own, whose boundary is
// partly the interface and partly the outer boundary. What lies just beyond a point, along the
// normal, tells the two apart.

import {
  add,
  and,
  apply,
  COORDINATES,
  compileKernel,
  constant,
  gradient,
  not,
  type Scalar,
  ZERO,
} from '@cutfem/expressions';
import type { LevelSet } from '@cutfem/geometry';
import { type Cell, mapPoint } from '@cutfem/quadrature';
import { cellsAcross, levelsBetween, UNSHARED } from '../background/mesh.js';
import type { Domain, Measure } from '../domain/types.js';
import { SiteMeasure } from '../measures/measure.js';
import type { Site } from '../measures/site.js';
import type { Materials } from './materials.js';

/** Keeps the points of an element's surface that have a given material beyond them, or with −1 none. */
function keepFacing(domain: Domain, site: Site, element: number, wanted: number): void {
  const materials = domain.materials as Materials;
  const { rule, cells } = site;
  const own = domain.materialOf(element);
  rule.retain((q) => {
    const point = site.gridPosition(q).map((x, i) => x + materials.step * rule.normals[3 * q + i]);
    const beyond = domain.mesh.map?.jetAt(point, cells[0].centre)[0] ?? point;
    return materials.materialBeyond(own, beyond) === wanted;
  });
}

/** `candidates` are the elements that hold some of their side's boundary. */
export function outerBoundaryOf(domain: Domain, candidates: Int32Array): Measure {
  const { mesh } = domain;
  return new SiteMeasure('the boundary', {
    domains: [domain],
    hasNormal: true,
    role: 'boundary',
    elements: [candidates],
    ruleKeyOf: () => UNSHARED,
    fill(index, site, { cutOrder, splits }) {
      const {
        cells: [cell],
        rule,
      } = site;
      const cut = domain.cutOf(candidates[index], cell);
      const addFaces = (walls: boolean): void => {
        for (const face of mesh.reference.faces.keys()) {
          const isWall = mesh.neighbour(domain.cellOf(candidates[index]), face) < 0;
          if (isWall === walls) cut.face(face, isWall, cutOrder, rule, splits);
        }
      };
      if (domain.shape) {
        cut.surface(cutOrder, rule, splits);
        addFaces(false);
        keepFacing(domain, site, candidates[index], -1);
      }
      addFaces(true);
    },
  }).trimmed();
}

/** Makes a rule of a site's far side one of its near side. */
function turnRound(site: Site): void {
  const { points, normals, count } = site.rule;
  const frame = site.transfer(1, 0);
  for (let at = 0; at < 3 * count; at += 3)
    points.set(mapPoint(frame, Array.from(points.subarray(at, at + 3))), at);
  for (let at = 0; at < 3 * count; at++) normals[at] *= -1;
}

/**
 * The interface, with one site for each pair of elements that face each other. Where it runs along
 * a face of the mesh, the element on its far side is in the next cell.
 */
export function interfaceOf(domain: Domain, candidates: Int32Array): Measure {
  const { mesh } = domain;
  const sites: { element: number; across: number; face: number; rivals: number[] }[] = [];
  const piecesIn = (cell: number, like: number): number[] =>
    domain.elementsOf(cell).filter((own) => domain.materialOf(own) === domain.materialOf(like));
  for (const element of candidates) {
    const cell = domain.cellOf(element);
    const beyond = mesh.reference.faces.flatMap((_, face) =>
      cellsAcross(mesh, cell, face).map((next) => [face, next]),
    );
    for (const [face, next] of domain.isCut(element) ? [[-1, cell], ...beyond] : beyond) {
      for (const across of domain.elementsOf(next)) {
        if (domain.materialOf(across) > domain.materialOf(element))
          sites.push({ element, across, face, rivals: piecesIn(next, across) });
      }
    }
  }
  return new SiteMeasure('the interface', {
    domains: [domain, domain],
    hasNormal: true,
    isInterface: true,
    elements: [
      Int32Array.from(sites, (site) => site.element),
      Int32Array.from(sites, (site) => site.across),
    ],
    ruleKeyOf: () => UNSHARED,
    fill(index, site, { cutOrder, splits, farSplits }) {
      const {
        cells: [cell, far],
        rule,
      } = site;
      const { element, across, face, rivals } = sites[index];
      // A side in pieces, as round a thin layer, has one piece at each point.
      const keepThoseOf = (own: number, pieces: readonly number[], within: Cell): void => {
        if (pieces.length === 1) return;
        const cuts = pieces.map((other) => domain.cutOf(other, within));
        rule.retain((q) => {
          const gaps = cuts.map((cut) => cut.distanceTo(within.pullBack(site.gridPosition(q))));
          return pieces[gaps.indexOf(Math.min(...gaps))] === own;
        });
      };
      if (levelsBetween(mesh, domain.cellOf(element), domain.cellOf(across)) < 0) {
        // Only the finer cell's rule ends where its face does.
        domain.cutOf(across, far).face(face ^ 1, false, cutOrder, rule, farSplits?.());
        turnRound(site);
        keepFacing(domain, site, element, domain.materialOf(across));
        keepThoseOf(element, piecesIn(domain.cellOf(element), element), cell);
        return;
      }
      const cut = domain.cutOf(element, cell);
      if (face < 0) cut.surface(cutOrder, rule, splits);
      else cut.face(face, false, cutOrder, rule, splits);
      keepFacing(domain, site, element, domain.materialOf(across));
      keepThoseOf(across, rivals, far);
    },
  }).trimmed();
}

/**
 * The width, in cells, of the strip that stands for a rim. The error of doing so is about this
 * width, and rounding adds 1e-16 divided by it.
 */
const STRIP_WIDTH = 1e-7;

/**
 * Where the interface ends on a part of the boundary: points in 2D, and curves in 3D. `n` is
 * tangent to the interface and points out of it. By the coarea formula, an integral over the rim is
 * one over a thin strip of the boundary, divided by the strip's width.
 */
export function rimOf(part: Measure): Measure {
  const { domain } = part;
  const { dim, mesh } = domain;
  const phi = (domain.divider as LevelSet).expression(dim);
  const gradientAt = pointwise(gradient(phi, 3));
  const sample = domain.interface.reader(0)(0).position(0);
  const depth = STRIP_WIDTH * Math.max(...mesh.cellSize) * Math.hypot(...gradientAt(sample));
  const isInStrip = and(
    apply('less', ZERO, add(phi, constant(depth))),
    not(apply('less', ZERO, phi)),
  );
  const strip = part
    .on(domain.active.filter((element) => domain.sideOf(element) === 0))
    .where(isInStrip)
    .trimmed();
  const readers: ((index: number) => Site)[] = [];
  return new SiteMeasure('the rim of the interface', {
    ...strip.definition,
    fill(index, { cells: [cell], rule }, { cutOrder }) {
      readers[cutOrder] ??= strip.reader(cutOrder);
      const site = readers[cutOrder](index);
      const { points, weights, normals, count } = site.rule;
      for (let q = 0; q < count; q++) {
        const slope = gradientAt(site.position(q));
        const outward = Array.from(normals.subarray(3 * q, 3 * q + 3));
        const [alongBoundary, conormal] = [across(slope, outward), across(outward, slope)];
        const weight = (weights[q] * Math.hypot(...alongBoundary)) / depth;
        if (weight < 1e-6 * weights[q] * (Math.hypot(...slope) / depth)) continue;
        const [x, y, z] = conormal.map((entry) => entry / Math.hypot(...conormal));
        rule.push(
          cell.reference.identity,
          points[3 * q],
          points[3 * q + 1],
          points[3 * q + 2],
          weight,
        );
        rule.setNormal(rule.count - 1, x, y, z);
      }
    },
  }).trimmed();
}

/** The part of a that is perpendicular to b. */
function across(a: readonly number[], b: readonly number[]): number[] {
  const share = a.reduce((sum, entry, i) => sum + entry * b[i], 0) / Math.hypot(...b) ** 2;
  return a.map((entry, i) => entry - share * b[i]);
}

function pointwise(formulas: Scalar[]): (point: readonly number[]) => number[] {
  const inputs = COORDINATES.map((input) => ({ variable: input, uniform: true }));
  const kernel = compileKernel(formulas, inputs);
  const values = new Float64Array(formulas.length);
  return (point) => {
    kernel(
      1,
      point.map((x) => Float64Array.of(x)),
      values,
      1,
    );
    return [...values];
  };
}
