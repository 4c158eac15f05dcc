export {
  aggregated,
  bspline,
  constants,
  type LagrangeOptions,
  lagrange,
  type Space,
  type SpaceOptions,
  type SplineOptions,
} from '@cutfem/spaces';
