import type { Method } from '../../method.js';
import {
  cutfemNeumann,
  cutfemNitscheAntisymmetric,
  cutfemNitscheSymmetric,
  cutfemP0Multiplier,
} from './baselines.js';
import {
  noCutDiffusion,
  noCutDirichlet,
  noCutDirichletPk,
  noCutRobinNitsche,
} from './dirichlet.js';
import { noCutNeumann, noCutNeumannPk, noCutRobinFlux } from './flux.js';

export const noCutMethods: readonly Method[] = [
  noCutDirichlet,
  noCutDirichletPk,
  noCutDiffusion,
  noCutNeumann,
  noCutNeumannPk,
  noCutRobinFlux,
  noCutRobinNitsche,
  cutfemP0Multiplier,
  cutfemNitscheSymmetric,
  cutfemNitscheAntisymmetric,
  cutfemNeumann,
];
