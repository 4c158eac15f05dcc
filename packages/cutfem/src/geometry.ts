export {
  ball,
  block,
  cylinder,
  ellipsoid,
  halfSpace,
  type LevelSet,
  levelSet,
  type Shape,
  torus,
} from '@cutfem/geometry';
