// The options of `cut`, and which of them go together.

import { InputError } from '@cutfem/expressions';
import { type Crack, LevelSet, type Shape } from '@cutfem/geometry';
import type { RuleOptions } from '@cutfem/quadrature';
import type { Team } from '@cutfem/solvers';
import type { Mesh } from '../background/mesh.js';
import type { Distribution } from '../distributed/slab.js';
import type { Condition } from '../measures/condition.js';

/** What divides a domain, and how its cut cells are integrated. */
export interface CutOptions {
  /** Divides the domain into two sides, such as two materials, along its zero set. */
  readonly interface?: LevelSet;
  /**
   * Coefficients or conditions, as formulas of position. The domain is divided wherever one of them
   * jumps, and those surfaces join its `interface`.
   */
  readonly materials?: readonly Condition[];
  /** Curves or surfaces across which functions may jump. They may end inside the domain, and cross. */
  readonly cracks?: readonly Crack[];
  /**
   * Whether parts of the domain that share a cell or a node, but do not meet there, get unknowns of
   * their own. Default true, so that a slot narrower than a cell parts its two sides.
   */
  readonly split?: boolean;
  /** How cut cells are integrated. The default suits any use. */
  readonly rule?: string | RuleOptions;
  /** On a mapped grid: how closely curves and faces are fitted in its coordinates, as a share of those. Default 1e-14. */
  readonly tolerance?: number;
  /** @internal Makes it this rank's part of the domain. */
  readonly distribution?: Distribution;
  /** @internal The threads that run the same program, and divide the domain's long loops. */
  readonly team?: Team;
}

function checkCrackable(mesh: Mesh, shape: Shape | undefined, options: CutOptions): void {
  if (!Array.isArray(options.cracks))
    throw new InputError('"cracks" is a list.', { subject: 'cracks' });
  const needs = [
    [mesh.map, 'a mesh that is neither mapped nor curved. Uneven "knots" refine a grid near a tip'],
    [options.interface ?? options.materials?.length, 'a domain with no interface'],
    [
      shape instanceof LevelSet && shape.interpolationDegree,
      'a level set that is not interpolated',
    ],
    [options.rule, 'the default rule on cut cells'],
    [options.split === false, 'functions that are split between pieces'],
  ] as const;
  const unmet = needs.find(([isUnmet]) => isUnmet);
  if (unmet) throw new InputError(`Cracks need ${unmet[1]}.`, { subject: 'cracks' });
}

export function checkCutOptions(mesh: Mesh, shape: Shape | undefined, options: CutOptions): void {
  const { interface: divider, cracks = [], materials = [], tolerance } = options;
  if (divider !== undefined && !(divider instanceof LevelSet))
    throw new InputError(
      'An interface is a level set. Make one with levelSet("…") or a primitive.',
      { subject: 'interface' },
    );
  if (!Array.isArray(materials))
    throw new InputError('"materials" is a list of formulas.', { subject: 'materials' });
  const isDivided = divider !== undefined || materials.length > 0;
  if (!Array.isArray(cracks) || cracks.length > 0) checkCrackable(mesh, shape, options);
  if (mesh.isoparametric && (shape || isDivided))
    throw new InputError(
      `${shape ? 'A shape' : 'An interface'} cannot cut a mesh of curved or non-affine cells, which is its own domain. ` +
        'Cut a mesh of first-order triangles or tetrahedra, or a grid.',
      { subject: shape ? 'geometry' : 'interface' },
    );
  if (options.distribution && (isDivided || cracks.length > 0))
    throw new InputError(
      'A domain with an interface, a fracture or cracks cannot be divided among ranks. Use another solver.',
      { subject: divider ? 'interface' : 'cracks' },
    );
  if (mesh.tree && shape instanceof LevelSet && shape.interpolationDegree)
    throw new InputError(
      'A level set cannot be interpolated on a refined grid, where its interpolant would jump.',
      { subject: 'geometry' },
    );
  if (divider && mesh.map)
    throw new InputError('An interface needs a grid that is neither mapped nor graded.', {
      subject: 'interface',
    });
  if (tolerance !== undefined && !(tolerance > 0 && tolerance <= 1e-3))
    throw new InputError(`A tolerance lies between 0 and 0.001, not at ${tolerance}.`);
}
