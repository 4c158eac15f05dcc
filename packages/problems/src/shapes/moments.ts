// The sizes, centroids and inertia of a domain and of its boundary's named parts.

import type { Domain } from '@cutfem/meshes';
import { EigenvalueDecomposition } from 'ml-matrix';

/** This order gives second moments to about eight digits on curved cuts. */
const ORDER = 7;

export interface BodyMoments {
  /** Its volume, or its area in 2D. */
  readonly volume: number;
  /** Its mean position. */
  readonly centroid: number[];
  /** ∫ (|r|² I − r ⊗ r), with r from the centroid and a density of 1. */
  readonly inertia: number[][];
  /** Its eigenvalues, in ascending order. */
  readonly principalMoments: number[];
}

export interface PartMoments {
  /** Its area, or its length in 2D. */
  readonly size: number;
  readonly centroid: number[];
  /** The mean of the outward unit normal: of length 1 on a flat part, and 0 on a whole bore. */
  readonly normal: number[];
}

export function bodyMoments({ interior, mesh, dim }: Domain): BodyMoments {
  // Moments are taken about the box's centre, since a distant origin would lose digits to
  // cancellation.
  const origin = mesh.box.map(([low, high]) => (low + high) / 2);
  const first = origin.map(() => 0);
  const second = origin.map(() => [...first]);
  let volume = 0;
  const read = interior.reader(ORDER);
  for (let index = 0; index < interior.count; index++) {
    const site = read(index);
    for (let q = 0; q < site.rule.count; q++) {
      const weight = site.rule.weights[q];
      const point = site.position(q);
      volume += weight;
      for (let i = 0; i < dim; i++) {
        const moment = weight * (point[i] - origin[i]);
        first[i] += moment;
        for (let j = 0; j <= i; j++) second[i][j] += moment * (point[j] - origin[j]);
      }
    }
  }
  const central = (i: number, j: number): number =>
    second[Math.max(i, j)][Math.min(i, j)] - (first[i] * first[j]) / volume;
  const trace = first.reduce((sum, _, i) => sum + central(i, i), 0);
  const inertia = second.map((row, i) => row.map((_, j) => (i === j ? trace : 0) - central(i, j)));
  return {
    volume,
    centroid: first.map((moment, i) => origin[i] + moment / volume),
    inertia,
    principalMoments: new EigenvalueDecomposition(inertia, { assumeSymmetric: true })
      .realEigenvalues,
  };
}

/**
 * The moments of each part of the boundary, by the part's number. The key −1 gathers all that has
 * no name.
 */
export function partMoments({ boundary, dim }: Domain): Map<number, PartMoments> {
  const sums = new Map<number, { size: number; position: number[]; normal: number[] }>();
  const read = boundary.reader(ORDER);
  for (let index = 0; index < boundary.count; index++) {
    const site = read(index);
    const { count, weights, normals, parts } = site.rule;
    for (let q = 0; q < count; q++) {
      let own = sums.get(parts[q]);
      if (!own) {
        own = { size: 0, position: new Array(dim).fill(0), normal: new Array(dim).fill(0) };
        sums.set(parts[q], own);
      }
      const point = site.position(q);
      own.size += weights[q];
      for (let i = 0; i < dim; i++) {
        own.position[i] += weights[q] * point[i];
        own.normal[i] += weights[q] * normals[3 * q + i];
      }
    }
  }
  return new Map(
    Array.from(sums, ([part, { size, position, normal }]) => [
      part,
      {
        size,
        centroid: position.map((sum) => sum / size),
        normal: normal.map((sum) => sum / size),
      },
    ]),
  );
}
