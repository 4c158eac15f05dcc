import { cornerStudies } from './adaptivity/corners.js';
import { honestyStudies } from './adaptivity/honesty.js';
import { aggregationStudies } from './aggregation.js';
import { convectionStudies } from './convection.js';
import { crackGluingStudies } from './crack-gluing/index.js';
import { darcyNeumannStudies } from './darcy-neumann/index.js';
import { divergenceFreeStudies } from './divergence-free/index.js';
import { flowStudies } from './flow.js';
import { foldedCellsStudies } from './folded-cells/index.js';
import { fractureStudies } from './fracture-pressure/index.js';
import { gradedCornersStudies } from './graded-corners/index.js';
import { contrast } from './interface.js';
import { localProjectionStudies } from './local-projection/index.js';
import { nitscheConvergence } from './nitsche.js';
import { lightStudies } from './nitsche-light.js';
import { noCutStudies } from './no-cut/index.js';
import { phiFemStudies } from './phi-fem/index.js';
import { quadratureFreeStudies } from './quadrature-free/index.js';
import type { Study } from './runner.js';
import { spectralQuadratureStudies } from './spectral-quadrature/index.js';
import { stokesMultipliersStudies } from './stokes-multipliers/index.js';
import { stokesNitscheStudies } from './stokes-nitsche/index.js';
import { trimmedStokesStudies } from './trimmed-stokes/index.js';
import { vrepsStudies } from './vreps/index.js';
import { contactStudies, frictionStudies } from './xfem-contact/index.js';
import { xfemIncompressibleStudies } from './xfem-incompressible/index.js';

/** The built-in studies, in the order that they are listed and run. */
export const studies: readonly Study[] = [
  ...noCutStudies,
  ...localProjectionStudies,
  ...contactStudies,
  ...frictionStudies,
  ...phiFemStudies,
  ...fractureStudies,
  ...spectralQuadratureStudies,
  ...foldedCellsStudies,
  ...quadratureFreeStudies,
  ...gradedCornersStudies,
  ...vrepsStudies,
  ...stokesNitscheStudies,
  ...stokesMultipliersStudies,
  ...trimmedStokesStudies,
  ...divergenceFreeStudies,
  ...darcyNeumannStudies,
  ...xfemIncompressibleStudies,
  ...crackGluingStudies,
  nitscheConvergence,
  ...lightStudies,
  ...flowStudies,
  ...aggregationStudies,
  contrast,
  ...convectionStudies,
  ...cornerStudies,
  ...honestyStudies,
];
