export {
  aggregated,
  constants,
  type LagrangeOptions,
  lagrange,
  type Space,
  type SpaceOptions,
} from '@cutfem/spaces';
