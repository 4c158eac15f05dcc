import type { CellSet, Domain } from '@cutfem/meshes';
import { bspline, type SplineOptions } from './bspline.js';
import { lagrange } from './lagrange.js';
import type { Space } from './space.js';

type Maker = (where: Domain | CellSet, degree: number, options: SplineOptions) => Space;

/** The continuous scalar elements that an equation or a problem file can choose by name. */
export const FAMILIES = { lagrange, bspline } satisfies Record<string, Maker>;

/** The name of a family of continuous elements: `lagrange` or `bspline`. */
export type Family = keyof typeof FAMILIES;

export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];
